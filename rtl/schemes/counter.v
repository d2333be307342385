{% extends "rtl/scheme.v" %}

{% block about %}
Each way holds its rank, from 0 for the oldest. With 4 ways, after hits on ways 2 and 0:

  way   0  1  2  3
  rank  3  0  2  1    the victim is way 1
{% endblock %}

{% block sizes %}
localparam RANK_BITS = WAY_BITS;
{% endblock %}

{% block state_bits %}WAYS * RANK_BITS{% endblock %}

{% block constants %}
localparam [STATE_BITS-1:0] RESET_STATE = counting_up(WAYS);
{% endblock %}

{% block choose %}
// The victim has the least rank.
{%- if w.lock %}
wire [WAYS-1:0] choice_mask = least_ranked(state, ~locked);
{%- else %}
wire [WAYS-1:0] choice_mask;

for (genvar i = 0; i < WAYS; i++) begin : zero_rank
    assign choice_mask[i] = !(|state[i*RANK_BITS +: RANK_BITS]);
end
{%- endif %}
{% endblock %}

{% block newest %}
wire is_newest = rank_of_way(state, mask_of_way(way_number, 1'b1)) == LAST_WAY;
{% endblock %}

{% block update %}
// The touched way takes the top rank, and those that were above it step down.
wire [RANK_BITS-1:0] touched_rank = rank_of_way(state, touched_mask);

for (genvar i = 0; i < WAYS; i++) begin : each_way
    wire [RANK_BITS-1:0] rank = state[i*RANK_BITS +: RANK_BITS];
    assign next_state[i*RANK_BITS +: RANK_BITS] = touched_mask[i] ? LAST_WAY : stepped_down(rank, rank_exceeds(rank, touched_rank));
end
{% endblock %}

{% block functions %}
// The rank of the one way in the mask. With no way it is all ones, which no rank is above.
function [RANK_BITS-1:0] rank_of_way(input [STATE_BITS-1:0] all_ranks, input [WAYS-1:0] single_way_mask);
    rank_of_way = {RANK_BITS{1'b1}};
    for (int k = 0; k < WAYS; k++)
        rank_of_way = rank_of_way & (all_ranks[k*RANK_BITS +: RANK_BITS] | {RANK_BITS{!single_way_mask[k]}});
endfunction

// As `>`, but a carry chain is smaller than what synthesis builds for so few bits.
function rank_exceeds(input [RANK_BITS-1:0] own_rank, input [RANK_BITS-1:0] other_rank);
    rank_exceeds = 1'b0;
    for (int k = 0; k < RANK_BITS; k++)
        rank_exceeds = (own_rank[k] && !other_rank[k]) || ((own_rank[k] || !other_rank[k]) && rank_exceeds);
endfunction

// One less if it steps. Rank 0 never steps, so the top bit can only fall.
function [RANK_BITS-1:0] stepped_down(input [RANK_BITS-1:0] own_rank, input rank_steps);
    reg low_zero;
    low_zero = 1'b1;
    for (int k = 0; k < RANK_BITS; k++) begin
        stepped_down[k] = k < RANK_BITS - 1 ? own_rank[k] ^ (rank_steps && low_zero) : own_rank[k] && !(rank_steps && low_zero);
        low_zero = low_zero && !own_rank[k];
    end
endfunction
{% endblock %}
