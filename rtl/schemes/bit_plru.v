{% extends "rtl/scheme.v" %}

{% block state_bits %}WAYS{% endblock %}

{% block choose %}
{%- if w.lock %}
// The victim is the lowest unlocked way without a mark, or else the lowest unlocked way.
wire [WAYS-1:0] unmarked   = ~current & ~locked;
wire [WAYS-1:0] candidates = |unmarked ? unmarked : ~locked;
{%- else %}
// The victim is the lowest way without a mark.
wire [WAYS-1:0] candidates = ~current;
{%- endif %}
{% endblock %}

{% block update %}
// A touch marks its way. When that would mark {% if w.update_sees_locks %}every unlocked way{% else %}them all{% endif %}, the other marks are cleared.
wire [WAYS-1:0] marked = {{ w.state }} | touched_mask;
assign {{ w.next }} = {% if w.update_sees_locks %}touched && (&(marked | locked)){% else %}&marked{% endif %} ? touched_mask : marked;
{% endblock %}
