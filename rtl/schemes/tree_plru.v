{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/tree.v" as tree %}

{% block about %}
The ways are the leaves of a binary tree, and each node points away from the half that was touched last.
Bit k parts way k from way k+1, and a 1 points to the upper half. With 4 ways, after hits on ways 2 and 0:

            bit 1: 1
            /      \
     bit 0: 1      bit 2: 1
      /   \         /   \
     0     1       2     3    the victim is way 3
{% endblock %}

{% block state_bits %}WAYS - 1{% endblock %}

{% block constants %}
let RESET_STATE = {STATE_BITS{1'b0}};
localparam [STATE_BITS-1:0] INVERTED = {STATE_BITS{1'b1}};  // an inverting gate can then drive each bit
{% endblock %}

{% block choose %}
{%- if w.lock %}
{{ tree::around_locks("state[MIDDLE-1]") }}
{%- else %}
wire [WAYS-2:0] pointers = state;
{%- endif %}
{% endblock %}

{% block newest %}
// Every node on the newest way's path points away from it.
wire is_newest = pointed_way(~state) == way_number;
{% endblock %}

{% block update %}
// Each node on the touched way's path points away from it.
{% call tree::each_node("update") %}
{%- if w.one_hot %}

        assign next_state[MIDDLE-1] = (state[MIDDLE-1] || (|touched_mask[MIDDLE-SPAN +: SPAN])) && !(|touched_mask[TOP:MIDDLE]);
{%- else %}
        localparam [WAY_BITS-1:0] PATH_BITS = ~({WAY_BITS{1'b1}} >> (WAY_BITS - 1 - i));
        localparam [WAY_BITS-1:0] HIGH_BITS = ~({WAY_BITS{1'b1}} >> ((WAY_BITS - 1) / 2));

        // The high and low bits of the path are decoded apart, so that the nodes share both.
        wire [WAY_BITS-1:0] astray = (touched_way ^ WAY_BITS'(MIDDLE)) & PATH_BITS;
        wire on_path = touched && !(|(astray & HIGH_BITS)) && !(|(astray & ~HIGH_BITS));
        assign next_state[MIDDLE-1] = (state[MIDDLE-1] && !on_path && !folded_rst) || (on_path && (!touched_way[i] && !folded_rst));
{%- endif %}
{%- endcall %}
{% endblock %}
