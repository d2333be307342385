{% block declare %}
{%- if w.free_running %}
// Every bit is stored inverted, so that one OR-AND-invert gate can drive it.
localparam [STATE_BITS-1:0] NO_BITS  = 0;
localparam [STATE_BITS-1:0] INVERTED = ~NO_BITS;
{%- endif %}
{% endblock %}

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
// A touch sets its row, then clears its column.
wire [WAYS-1:0] clear = touched_mask{% if w.free_running %} | {WAYS{rst}}{% endif %};

generate
    for (i = 0; i < WAYS; i = i + 1) begin : row
        assign {{ w.next }}[i*WAYS +: WAYS] = ({{ w.state }}[i*WAYS +: WAYS] | {WAYS{touched_mask[i]}}) & ~clear;
    end
endgenerate
{% endblock %}
