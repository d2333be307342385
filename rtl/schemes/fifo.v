{% extends "rtl/scheme.v" %}

{% block about %}
The state is the number of the way to fill next, and hits do not move it. With 4 ways:

  misses so far  0  1  2  3  4
  victim         0  1  2  3  0
{% endblock %}

{% block state_bits %}WAY_BITS{% endblock %}

{% block choose %}
// The state points to the way that was filled longest ago.
{%- if w.lock %}
wire [WAYS-1:0] candidates = ways_in_turn(state, locked);
{%- else %}
wire [WAY_BITS-1:0] choice = state;
{%- endif %}
{% endblock %}

{% block update %}
{%- if w.named_fills %}
// Fills may come in any order, so each one steps the pointer.
{%- else %}
// The pointer steps past the way whose turn it is, when a miss fills that way.
{%- endif %}
wire [WAY_BITS-1:0] turn = {% if w.update_sees_locks %}lowest_way(ways_in_turn(state, locked)){% else %}state{% endif %};
wire steps = filled{% if !w.miss_is_choice && !w.named_fills %} && touched_way == turn{% endif %};
assign next_state = !steps ? state : turn >= LAST_WAY ? {WAY_BITS{1'b0}} : turn + 1'b1;
{% endblock %}

{% block functions %}
// The unlocked ways from the pointer up, or all of them if there is none.
function [WAYS-1:0] ways_in_turn(input [WAY_BITS-1:0] turn_pointer, input [WAYS-1:0] ways_to_skip);
    ways_in_turn = ~ways_to_skip & ({WAYS{1'b1}} << turn_pointer);
    ways_in_turn = |ways_in_turn ? ways_in_turn : ~ways_to_skip;
endfunction
{% endblock %}
