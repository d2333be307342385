{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/tree.v" as tree %}

{% block state_bits %}WAYS - 1{% endblock %}

{% block reset %}
{%- if w.may_fold_reset && !w.one_hot %}
localparam [STATE_BITS-1:0] INVERTED = {STATE_BITS{1'b1}};  // an inverting gate can then drive each bit
{%- endif %}
{% endblock %}

{% block choose %}
// Node i, in bit i-1, parts way i-1 from way i. Each of its halves spans `i & -i` ways,
// and a 1 points to the upper half.
{%- if w.lock %}
{{ tree::around_locks("current[i-1]") }}
{%- else %}
wire [WAYS-1:1] pointers = current;
{%- endif %}
{% endblock %}

{% block update %}
// Each node on the touched way's path points away from it.
generate
    for (i = 1; i < WAYS; i = i + 1) begin : node
{%- if w.one_hot %}
        {{ tree::halves() }}
        assign {{ w.next }}[i-1] = ({{ w.state }}[i-1] || (|touched_mask[i-1:i-SPAN])) && ~|touched_mask[TOP:i];
{%- else %}
        localparam LEVEL = $clog2(i & -i);
        localparam [WAY_BITS-1:0] NUMBER = i;
        localparam [WAY_BITS-1:0] ABOVE  = ~({WAY_BITS{1'b1}} >> (WAY_BITS - 1 - LEVEL));
        localparam [WAY_BITS-1:0] HIGH   = ~({WAY_BITS{1'b1}} >> ((WAY_BITS - 1) / 2));

        // The high and low bits of the path are decoded apart, so that the nodes share both.
        wire [WAY_BITS-1:0] astray  = (touched_way ^ NUMBER) & ABOVE;
        wire                on_path = (touched && ~|(astray & HIGH)) && ~|(astray & ~HIGH);

        assign {{ w.next }}[i-1] = ({{ w.state }}[i-1] && !on_path{% if w.may_fold_reset %} && !rst{% endif %}) || (on_path && (!touched_way[LEVEL]{% if w.may_fold_reset %} && !rst{% endif %}));
{%- endif %}
    end
endgenerate
{% endblock %}
