{%- if w.free_running %}
// Entry i resets to i. With those bits stored inverted, every flip-flop resets to zero.
localparam [STATE_BITS-1:0] INVERTED = counting_up(WAYS);
{%- else %}
localparam [STATE_BITS-1:0] RESET_STATE = counting_up(WAYS);
{%- endif %}
