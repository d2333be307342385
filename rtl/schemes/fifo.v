{% extends "rtl/scheme.v" %}

{% block state_bits %}WAY_BITS{% endblock %}

{% block declare %}
{%- if w.lock %}
// The unlocked ways from the pointer up, or all of them if there is none.
function automatic [WAYS-1:0] fn_in_turn(input [WAY_BITS-1:0] fn_pointer, input [WAYS-1:0] fn_locked);
    begin
        fn_in_turn = ~fn_locked & ({WAYS{1'b1}} << fn_pointer);
        fn_in_turn = |fn_in_turn ? fn_in_turn : ~fn_locked;
    end
endfunction
{%- endif %}
{% endblock %}

{% block choose %}
// The state points to the way that was filled longest ago.
{%- if w.lock %}
wire [WAYS-1:0] candidates = fn_in_turn(current, locked);
{%- else %}
wire [WAY_BITS-1:0] choice = current;
{%- endif %}
{% endblock %}

{% block update %}
{%- if w.named_fills %}
// Fills may come in any order, so each one steps the pointer.
{%- else %}
// The pointer steps past the way whose turn it is, when a miss fills that way.
{%- endif %}
wire [WAY_BITS-1:0] turn  = {% if w.update_sees_locks %}fn_first_set(fn_in_turn({{ w.state }}, locked)){% else %}{{ w.state }}{% endif %};
wire                steps = filled{% if !w.miss_is_choice && !w.named_fills %} && touched_way == turn{% endif %};
assign {{ w.next }} = !steps ? {{ w.state }} : turn == LAST_WAY ? {WAY_BITS{1'b0}} : turn + 1'b1;
{% endblock %}
