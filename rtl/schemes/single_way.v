{% block declare %}
{% endblock %}

{% block choose %}
// With one way there is nothing to choose, and the state never changes.
wire [WAYS-1:0] choice_mask = {% if w.lock %}~locked{% else %}1'b1{% endif %};
{% endblock %}

{% block update %}
assign {{ w.next }} = {{ w.state }};
{% endblock %}
