{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/list.v" as list %}

{% block about %}
The state is the way numbers in order of use, oldest first, and for each whether its line is costly.
With 4 ways and a pool of 2:

  way     1  3  2  0
  costly  1  0  0  0    the victim is way 3, the oldest of the pool that is not costly
{% endblock %}

{% block state_bits %}WAYS * (WAY_BITS + 1){% endblock %}

{% block constants %}
localparam [STATE_BITS-1:0] RESET_STATE = counting_up(WAYS);
{% endblock %}

{% block choose %}
localparam POOL = {% if let Some(pool) = w.pool %}{{ pool }}{% else %}(WAYS + 3) / 4{% endif %};
localparam LIST_BITS = WAYS * WAY_BITS;  // after these, a costly bit for each place in the list

wire [WAY_BITS-1:0] choice = first_cheap_way(state[POOL*WAY_BITS-1:0], state[LIST_BITS +: POOL]);
{% endblock %}

{% block update %}
// From the entry that holds the touched way onward, each entry takes the one behind it. A costly
// bit moves with its way.
wire [WAYS-1:0] holds_way;
wire [WAYS-1:0] moves;
wire [LIST_BITS-1:0] behind = {touched_way, state[LIST_BITS-1:WAY_BITS]};
wire [WAYS-1:0] is_costly = state[LIST_BITS +: WAYS];
wire new_costly = filled ? costly : |(is_costly & holds_way);
assign next_state[LIST_BITS +: WAYS] = (moves & {new_costly, is_costly[WAYS-1:1]}) | (~moves & is_costly);

for (genvar i = 0; i < WAYS; i++) begin : place
    wire [WAY_BITS-1:0] entry = state[i*WAY_BITS +: WAY_BITS];
    assign holds_way[i] = entry == touched_way;
    assign next_state[i*WAY_BITS +: WAY_BITS] = moves[i] ? behind[i*WAY_BITS +: WAY_BITS] : entry;
end

{{ list::from_match_on() }}
{% endblock %}

{% block functions %}
// The first of the pool that is not costly, or else the first.
function [WAY_BITS-1:0] first_cheap_way(input [POOL*WAY_BITS-1:0] pool_ways, input [POOL-1:0] pool_is_costly);
    first_cheap_way = pool_ways[WAY_BITS-1:0];
    for (int k = POOL - 1; k >= 0; k--)
        first_cheap_way = pool_is_costly[k] ? first_cheap_way : pool_ways[k*WAY_BITS +: WAY_BITS];
endfunction
{% endblock %}
