{% block declare %}
{% endblock %}

{% block choose %}
// The state, read as a fraction, times the number of ways.
wire [WAY_BITS-1:0]   choice;
wire [STATE_BITS-1:0] unused_fraction;
assign {choice, unused_fraction} = current * {{ c.0.way_bits() + 17 }}'d{{ c.0.ways }};
{% endblock %}

{% block update %}
// A maximal LFSR with XNOR taps at 17 and 14. A miss takes 14 steps at once.
assign {{ w.next }} = filled ? { {{- w.state }}[2:0], {{ w.state }}[16:3] ~^ {{ w.state }}[13:0]} : {{ w.state }};
{% endblock %}
