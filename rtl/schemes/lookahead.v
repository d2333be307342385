{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/list.v" as list %}

{% block about %}
The state is the way numbers in order of use, cut into a head and nodes. An access passes one node in
each cycle, and a node compares a cycle before it shifts. With 8 ways, for a hit on way 2:

           head  node 0    node 1
  cycle 0   0    1 2 3 4   5 6 7    the head does not hold 2; node 0 compares
  cycle 1   0    1 2 3 4   5 6 7    node 0 shifts from its match on; node 1 learns that it must
  cycle 2   0    1 3 4 5   5 6 7    node 1 shifts, and takes way 2 last
  cycle 3   0    1 3 4 5   6 7 2
{% endblock %}

{% block sizes %}
localparam NODE_SIZE = WAY_BITS < 4 ? 4 : WAY_BITS > 6 ? 6 : WAY_BITS;
localparam NODES = (WAYS + NODE_SIZE - 3) / NODE_SIZE;  // after the head
{% endblock %}

{% block state_bits %}(WAYS + NODES) * WAY_BITS + WAYS - 2{% endblock %}

{% block constants %}
{{ list::constants() }}
{% endblock %}

{% block choose %}
// The list runs from the oldest way to the newest. Its far end lags, but its first entry never does.
wire [WAY_BITS-1:0] choice = state[WAY_BITS-1:0];
{% endblock %}

{% block update %}
// After the entries, the state has a match bit for each entry past the head but the last, and then
// the way that each node is shifting for.
localparam HEAD_SIZE = NODES > 0 ? 1 : WAYS;  // entries that compare and shift in one cycle
localparam MATCHES_AT = WAYS * WAY_BITS;
localparam TOKENS_AT = MATCHES_AT + WAYS - 2;

// From the entry that holds the touched way onward, each entry takes the one behind it. The head
// does so at once, and each node one cycle after the node before it.
wire [WAY_BITS-1:0] entry [0:WAYS-1];
wire [WAY_BITS-1:0] behind [0:WAYS-1];
wire [WAYS-1:0] moves;
wire [HEAD_SIZE-1:0] head_match;

// When idle the head sends on the oldest way, which no node holds.
wire [WAY_BITS-1:0] head_token = touched ? touched_way : entry[0];
wire searching = touched && !at_front;

for (genvar i = 0; i < WAYS; i++) begin : place
    assign entry[i] = state[i*WAY_BITS +: WAY_BITS];
    assign next_state[i*WAY_BITS +: WAY_BITS] = {{ list::next_entry("i", "entry[i]", "behind[i]", "moves[i]") }};
end

for (genvar i = 0; i < HEAD_SIZE; i++) begin : head
    assign head_match[i] = searching && entry[i] == sought;
    assign moves[i] = (compares_port && filled) || (|head_match[i:0]);
    if (i < HEAD_SIZE - 1) begin : inner
        assign behind[i] = entry[i+1];
    end
end

if (NODES == 0) begin : head_alone
    assign behind[WAYS-1] = head_token;
end

for (genvar j = 0; j < NODES; j++) begin : node
    localparam FIRST = HEAD_SIZE + j * NODE_SIZE;
    localparam SIZE = j < NODES - 1 ? NODE_SIZE : WAYS - 1 - FIRST;
    localparam MATCH_AT = MATCHES_AT + j * NODE_SIZE;
    localparam TOKEN_AT = TOKENS_AT + j * WAY_BITS;

    wire [SIZE-1:0] match = state[MATCH_AT +: SIZE];
    wire [SIZE:0] holds_way;
    wire [WAY_BITS-1:0] coming;  // the way that the node before is shifting for

    if (j == 0) begin : from_head
        assign coming = sought;
        assign next_state[TOKEN_AT +: WAY_BITS] = head_token & {WAY_BITS{!folded_rst}};
    end else begin : from_node
        assign coming = state[TOKEN_AT - WAY_BITS +: WAY_BITS];
        assign next_state[TOKEN_AT +: WAY_BITS] = coming & {WAY_BITS{!folded_rst}};
    end

    // The node before is one access ahead, so it takes this node's new first entry.
    assign behind[FIRST-1] = match[0] ? entry[FIRST+1] : entry[FIRST];
    assign holds_way[SIZE] = behind[FIRST+SIZE-1] == coming;

    for (genvar i = 0; i < SIZE; i++) begin : slot
        wire found = |match[i:0];
        wire hold = !found && !folded_rst;
        wire take = found && !folded_rst;

        assign moves[FIRST+i] = found;
        assign holds_way[i] = entry[FIRST+i] == coming;
        if (i < SIZE - 1 || j == NODES - 1) begin : inner
            assign behind[FIRST+i] = entry[FIRST+i+1];
        end

        // Each comparison moves with its entry. A way found earlier moves the whole node.
        assign next_state[MATCH_AT+i] = (i == 0 && (moves[FIRST-1] && !folded_rst)) ||
            ((j > 0 || searching) && ((hold && holds_way[i]) || (take && holds_way[i+1])));

        // A match at the very end would change nothing, so the last entry has no match bit.
        if (FIRST + i == WAYS - 2) begin : last
            assign moves[WAYS-1] = found;
            assign behind[WAYS-1] = state[TOKEN_AT +: WAY_BITS];
        end
    end
end
{% endblock %}

{% block functions %}{{ list::functions() }}{% endblock %}
