{% block declare %}
// Node i, in bit i-1, parts way i-1 from way i. Each of its halves spans `i & -i` ways,
// and a 1 points to the upper half.
{%- if w.one_hot || w.lock %}

// The way that the pointers lead to, as a mask.
function [WAYS-1:0] follow(input [WAYS-1:1] upper);
    integer span, half, k;
    begin
        follow = {WAYS{1'b1}};
        for (span = 1; span < WAYS; span = span * 2)
            for (half = span; half < WAYS; half = half + 2 * span)
                for (k = half - span; k < half + span && k < WAYS; k = k + 1)
                    follow[k] = follow[k] & (upper[half] == (k >= half));
    end
endfunction
{%- else %}

// The way that the pointers lead to. Working up from the leaves, no select waits for another.
function [WAY_BITS-1:0] follow(input [WAYS-1:1] upper);
    reg [WAYS*WAY_BITS-1:0] winner;
    integer span, k;
    begin
        for (k = 0; k < WAYS; k = k + 1)
            winner[k*WAY_BITS +: WAY_BITS] = k[WAY_BITS-1:0];
        for (span = 1; span < WAYS; span = span * 2)
            for (k = 0; k + span < WAYS; k = k + 2 * span)
                winner[k*WAY_BITS +: WAY_BITS] = upper[k+span] ? winner[(k+span)*WAY_BITS +: WAY_BITS]
                                                               : winner[k*WAY_BITS +: WAY_BITS];
        follow = winner[WAY_BITS-1:0];
    end
endfunction
{%- endif %}
{% endblock %}

{% block choose %}
{%- if w.lock %}
// A node turns away from a half that is all locked.
wire [WAYS-1:1] steered;
wire [WAYS-1:0] choice_mask = follow(steered) & ~locked;

generate
    for (i = 1; i < WAYS; i = i + 1) begin : steer
        localparam SPAN = i & -i;
        localparam TOP  = i + SPAN < WAYS ? i + SPAN - 1 : WAYS - 1;
        assign steered[i] = ~&locked[TOP:i] && (current[i-1] || (&locked[i-1:i-SPAN]));
    end
endgenerate
{%- else if w.one_hot %}
wire [WAYS-1:0] choice_mask = follow(current);
{%- else %}
wire [WAY_BITS-1:0] choice = follow(current);
{%- endif %}
{% endblock %}

{% block update %}
// Each node on the touched way's path points away from it.
generate
    for (i = 1; i < WAYS; i = i + 1) begin : node
{%- if w.one_hot %}
        localparam SPAN = i & -i;
        localparam TOP  = i + SPAN < WAYS ? i + SPAN - 1 : WAYS - 1;
        assign {{ w.next }}[i-1] = ({{ w.state }}[i-1] || (|touched_mask[i-1:i-SPAN])) && ~|touched_mask[TOP:i];
{%- else %}
        localparam LEVEL = $clog2(i & -i);
        localparam [WAY_BITS-1:0] NUMBER = i;
        wire on_path = touched && (touched_way >> (LEVEL + 1)) == (NUMBER >> (LEVEL + 1));
        assign {{ w.next }}[i-1] = on_path ? !touched_way[LEVEL] : {{ w.state }}[i-1];
{%- endif %}
    end
endgenerate
{% endblock %}
