{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/tree.v" as tree %}

{% block state_bits %}17{% endblock %}

{% block choose %}
// The state, read as a fraction, times the number of ways.
localparam [WAY_BITS+STATE_BITS-1:0] SCALE = { {STATE_BITS{1'b0}}, LAST_WAY} + 1'b1;

wire [WAY_BITS-1:0]   choice;
wire [STATE_BITS-1:0] unused_fraction;
assign {choice, unused_fraction} = current * SCALE;
{%- if w.lock %}

// The bits of that choice lead down a binary tree over the ways, in which node i parts way i-1 from way i.
{{ tree::around_locks("choice[$clog2(SPAN)]") }}
{%- endif %}
{% endblock %}

{% block update %}
// A maximal LFSR with XNOR taps at 17 and 14. A miss takes 14 steps at once.
assign {{ w.next }} = filled ? { {{- w.state }}[2:0], {{ w.state }}[16:3] ~^ {{ w.state }}[13:0]} : {{ w.state }};
{% endblock %}
