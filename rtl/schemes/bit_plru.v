{% extends "rtl/scheme.v" %}

{% block about %}
Each way has a mark, which a touch sets. With 4 ways, after hits on ways 2 and 0:

  way   0  1  2  3
  mark  1  0  1  0    the victim is way 1, the lowest without a mark
{% endblock %}

{% block state_bits %}WAYS{% endblock %}

{% block choose %}
{%- if w.lock %}
// The victim is the lowest unlocked way without a mark, or else the lowest unlocked way.
wire [WAYS-1:0] unmarked = ~state & ~locked;
wire [WAYS-1:0] candidates = |unmarked ? unmarked : ~locked;
{%- else %}
// The victim is the lowest way without a mark.
wire [WAYS-1:0] candidates = ~state;
{%- endif %}
{% endblock %}

{% block update %}
// A touch marks its way. When that would leave no victim, the other marks are cleared.
wire [WAYS-1:0] marked = state | touched_mask;
assign next_state = {% if w.update_sees_locks %}touched && {% endif %}(&(marked | touch_locked)) ? touched_mask : marked;
{% endblock %}
