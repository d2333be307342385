{%- if u.resets_to_zero() %}
wire [STATE_BITS-1:0] current = state;
wire [STATE_BITS-1:0] updated;
assign next_state = updated;
{%- else %}
// The stored bits are the difference from the reset state, so that zero is that state.
wire [STATE_BITS-1:0] current = state ^ RESET_STATE;
wire [STATE_BITS-1:0] updated;
assign next_state = updated ^ RESET_STATE;
{%- endif %}
