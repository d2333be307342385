{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/tree.v" as tree %}

{% block about %}
The state is a 17-bit shift register, which each miss moves on. Read as a fraction and multiplied by
the number of ways, it gives the victim. With 6 ways:

  state 0.10000000000000000 is one half, so the victim is way 3
{% endblock %}

{% block state_bits %}17{% endblock %}

{% block constants %}
{%- if w.random_seed > 0 %}
localparam SEED = WAYS > 1 ? {{ w.random_seed }} : 0;
localparam [STATE_BITS-1:0] RESET_STATE = STATE_BITS'(SEED);
{%- else %}
let RESET_STATE = {STATE_BITS{1'b0}};
{%- endif %}
{% endblock %}

{% block choose %}
// The state, read as a fraction, times the number of ways.
wire [WAY_BITS-1:0] drawn;

if (WAYS == 2 ** WAY_BITS) begin : top_bits
    assign drawn = state[STATE_BITS-WAY_BITS +: WAY_BITS];
end else begin : scaled
    localparam [WAY_BITS-1:0] SCALE = WAY_BITS'(WAYS);

    wire [WAY_BITS+STATE_BITS-1:0] widened = { {WAY_BITS{1'b0}}, state};
    wire [WAY_BITS+STATE_BITS-1:0] product = widened * { {STATE_BITS{1'b0}}, SCALE};
    wire [STATE_BITS-1:0] unused_fraction = product[STATE_BITS-1:0];
    assign drawn = product[STATE_BITS +: WAY_BITS];
end

{% if w.lock -%}
{{ tree::around_locks("drawn[i]") }}
{%- else -%}
wire [WAY_BITS-1:0] choice = drawn;
{%- endif %}
{% endblock %}

{% block update %}
// A maximal LFSR with XNOR taps at 17 and 14. A miss takes 14 steps at once.
assign next_state = filled ? {state[2:0], state[16:3] ~^ state[13:0]} : state;
{% endblock %}
