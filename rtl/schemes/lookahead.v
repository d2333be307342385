{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/list.v" as list %}

{% block sizes %}
localparam NODE_SIZE  = WAY_BITS < 4 ? 4 : WAY_BITS > 6 ? 6 : WAY_BITS;
localparam NODES      = (WAYS + NODE_SIZE - 3) / NODE_SIZE;  // after the head
{% endblock %}

{% block state_bits %}(WAYS + NODES) * WAY_BITS + WAYS - 2{% endblock %}

{% block reset %}
{{ list::reset() }}
{% endblock %}

{% block declare %}
// After the entries, the state has a match bit for each entry past the head but the last,
// and then the way that each node is shifting for.
localparam HEAD    = NODES > 0 ? 1 : WAYS;  // entries that compare and shift in one cycle
localparam MATCHES = WAYS * WAY_BITS;
localparam TOKENS  = MATCHES + WAYS - 2;
{% endblock %}

{% block choose %}
// The list runs from the oldest way to the newest. Its far end lags, but its first entry never does.
wire [WAY_BITS-1:0] choice = current[WAY_BITS-1:0];
{% endblock %}

{% block update %}
// From the entry that holds the touched way onward, each entry takes the one behind it.
// The head does so at once, and each node one cycle after the node before it.
wire [WAY_BITS-1:0] entry  [0:WAYS-1];
wire [WAY_BITS-1:0] behind [0:WAYS-1];
wire [WAYS-1:0]     moves;
wire [HEAD-1:0]     head_match;

// When idle the head sends on the oldest way, which no node holds.
wire [WAY_BITS-1:0] head_token = touched ? touched_way : entry[0];
wire                searching  = touched{% if w.compares_port %} && {{ w.hit }}{% endif %};

generate
    for (i = 0; i < WAYS; i = i + 1) begin : place
        assign entry[i] = {{ w.state }}[i*WAY_BITS +: WAY_BITS];
        assign {{ w.advanced }}[i*WAY_BITS +: WAY_BITS] = {{ list::next_entry("i", "entry[i]", "behind[i]", "moves[i]") }};
    end

    for (i = 0; i < HEAD; i = i + 1) begin : head
        assign head_match[i] = searching && entry[i] == {{ w.sought() }};
        assign moves[i]      = {% if w.compares_port %}filled || {% endif %}(|head_match[i:0]);
        if (i < HEAD - 1) begin : inner
            assign behind[i] = entry[i+1];
        end
    end

    if (NODES == 0) begin : head_alone
        assign behind[WAYS-1] = head_token;
    end

    for (j = 0; j < NODES; j = j + 1) begin : node
        localparam FIRST = HEAD + j * NODE_SIZE;
        localparam SIZE  = j < NODES - 1 ? NODE_SIZE : WAYS - 1 - FIRST;

        wire [SIZE-1:0]     match = {{ w.state }}[MATCHES + FIRST - HEAD +: SIZE];
        wire [SIZE:0]       holds_way;
        wire [WAY_BITS-1:0] sought;  // the way that the node before is shifting for

        if (j == 0) begin : from_head
            assign sought = {{ w.sought() }};
            assign {{ w.advanced }}[TOKENS +: WAY_BITS] = head_token{% if w.may_fold_reset %} & ~{WAY_BITS{rst}}{% endif %};
        end else begin : from_node
            assign sought = {{ w.state }}[TOKENS + (j-1)*WAY_BITS +: WAY_BITS];
            assign {{ w.advanced }}[TOKENS + j*WAY_BITS +: WAY_BITS] = sought{% if w.may_fold_reset %} & ~{WAY_BITS{rst}}{% endif %};
        end

        // The node before is one access ahead, so it takes this node's new first entry.
        assign behind[FIRST-1] = match[0] ? entry[FIRST+1] : entry[FIRST];
        assign holds_way[SIZE] = behind[FIRST+SIZE-1] == sought;

        for (i = 0; i < SIZE; i = i + 1) begin : slot
            wire found = |match[i:0];
            wire hold  = !moves[FIRST+i]{% if w.may_fold_reset %} && !rst{% endif %};
            wire take  = moves[FIRST+i]{% if w.may_fold_reset %} && !rst{% endif %};

            assign moves[FIRST+i] = found;
            assign holds_way[i]   = entry[FIRST+i] == sought;
            if (i < SIZE - 1 || j == NODES - 1) begin : inner
                assign behind[FIRST+i] = entry[FIRST+i+1];
            end

            // Each comparison moves with its entry. A way found earlier moves the whole node.
            assign {{ w.advanced }}[MATCHES + FIRST - HEAD + i] = (i == 0 && (moves[FIRST-1]{% if w.may_fold_reset %} && !rst{% endif %})) ||
                ((j > 0 || searching) && ((hold && holds_way[i]) || (take && holds_way[i+1])));

            // A match at the very end would change nothing, so the last entry has no match bit.
            if (FIRST + i == WAYS - 2) begin : last
                assign moves[WAYS-1]  = found;
                assign behind[WAYS-1] = {{ w.state }}[TOKENS + j*WAY_BITS +: WAY_BITS];
            end
        end
    end
endgenerate
{% endblock %}
