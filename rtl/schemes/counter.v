{% block declare %}
localparam RANK_BITS  = WAY_BITS;
localparam [STATE_BITS-1:0] RESET_STATE = counting_up(WAYS);

// The rank of the one way in `mask`.
function [RANK_BITS-1:0] rank_of(input [STATE_BITS-1:0] ranks, input [WAYS-1:0] mask);
    integer k;
    begin
        rank_of = 0;
        for (k = 0; k < WAYS; k = k + 1)
            rank_of = rank_of | (ranks[k*RANK_BITS +: RANK_BITS] & {RANK_BITS{mask[k]}});
    end
endfunction
{% endblock %}

{% block choose %}
// Each way holds its rank: 0 for the oldest, and LAST_WAY for the newest.
{%- if w.lock %}
wire [WAYS-1:0] choice_mask = least(current, ~locked);
{%- else %}
wire [WAYS-1:0] choice_mask;

generate
    for (i = 0; i < WAYS; i = i + 1) begin : zero_rank
        assign choice_mask[i] = ~|current[i*RANK_BITS +: RANK_BITS];
    end
endgenerate
{%- endif %}
{% endblock %}

{% block update %}
// The touched way takes the top rank, and those that were above it step down.
wire [RANK_BITS-1:0] touched_rank = rank_of({{ w.state }}, touched_mask);

generate
    for (i = 0; i < WAYS; i = i + 1) begin : counter
        wire [RANK_BITS-1:0] rank = {{ w.state }}[i*RANK_BITS +: RANK_BITS];
        assign {{ w.next }}[i*RANK_BITS +: RANK_BITS] =
            touched_mask[i] ? LAST_WAY : touched && rank > touched_rank ? rank - 1'b1 : rank;
    end
endgenerate
{% endblock %}
