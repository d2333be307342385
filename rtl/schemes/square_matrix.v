{% extends "rtl/scheme.v" %}

{% block state_bits %}WAYS * WAYS{% endblock %}

{% block choose %}
// Bit j of row i is set when way i was touched after way j. The oldest way's row is zero.
wire [WAYS-1:0] candidates;

generate
    for (i = 0; i < WAYS; i = i + 1) begin : zero_row
{%- if w.lock %}
        assign candidates[i] = !locked[i] && ~|(current[i*WAYS +: WAYS] & ~locked);
{%- else %}
        assign candidates[i] = ~|current[i*WAYS +: WAYS];
{%- endif %}
    end
endgenerate
{% endblock %}

{% block update %}
// A touch sets its row, then clears its column. So the bit that the two share is never set.
wire [WAYS-1:0] clear = touched_mask{% if w.may_fold_reset %} | {WAYS{rst}}{% endif %};

generate
    for (i = 0; i < WAYS; i = i + 1) begin : row
        localparam [WAYS-1:0] OWN_COLUMN = 1 << i;
        wire            sets_row = touched_mask[i]{% if w.may_fold_reset %} && !rst{% endif %};
        wire [WAYS-1:0] set_bits = {WAYS{sets_row}} & ~OWN_COLUMN;
        assign {{ w.next }}[i*WAYS +: WAYS] = ({{ w.state }}[i*WAYS +: WAYS] & ~clear) | set_bits;
    end
endgenerate
{% endblock %}
