{% block declare %}
{% endblock %}

{% block choose %}
// The victim is the lowest way without a mark.
wire [WAYS-1:0] candidates = ~current;
{% endblock %}

{% block update %}
// A touch marks its way. When that would mark them all, the other marks are cleared.
wire [WAYS-1:0] marked = {{ w.state }} | touched_mask;
assign {{ w.next }} = &marked ? touched_mask : marked;
{% endblock %}
