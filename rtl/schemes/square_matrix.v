{% extends "rtl/scheme.v" %}

{% block about %}
Bit j of row i is set when way i was touched after way j. With 4 ways, after hits on ways 2 and 0:

     j = 0  1  2  3
  row 0  0  1  1  1
  row 1  0  0  0  0    the victim is way 1, the lowest whose row is zero
  row 2  0  1  0  1
  row 3  0  0  0  0
{% endblock %}

{% block state_bits %}WAYS * WAYS{% endblock %}

{% block choose %}
// The oldest way's row is zero.
wire [WAYS-1:0] candidates;

for (genvar i = 0; i < WAYS; i++) begin : zero_row
    assign candidates[i] = !locked[i] && !(|(state[i*WAYS +: WAYS] & ~locked));
end
{% endblock %}

{% block update %}
localparam [WAYS-1:0] FIRST_COLUMN = 1;

// A touch sets its row, then clears its column. So the bit that the two share is never set.
wire [WAYS-1:0] clear = touched_mask | {WAYS{folded_rst}};

for (genvar i = 0; i < WAYS; i++) begin : row
    wire [WAYS-1:0] set_bits = ~(FIRST_COLUMN << i) & {WAYS{touched_mask[i] && !folded_rst}};
    assign next_state[i*WAYS +: WAYS] = (state[i*WAYS +: WAYS] & ~clear) | set_bits;
end
{% endblock %}
