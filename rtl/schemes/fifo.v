{% block declare %}
{% endblock %}

{% block choose %}
// The state points to the way that was filled longest ago.
wire [WAY_BITS-1:0] choice = current;
{% endblock %}

{% block update %}
wire steps = filled{% if !w.miss_is_choice %} && touched_way == {{ w.state }}{% endif %};
assign {{ w.next }} = !steps ? {{ w.state }} : {{ w.state }} == LAST_WAY ? {WAY_BITS{1'b0}} : {{ w.state }} + 1'b1;
{% endblock %}
