// The stored bits are the difference from the reset state, so that zero is that state.
wire [STATE_BITS-1:0] set_state = state ^ RESET_STATE;

wire [STATE_BITS-1:0] old_state = set_state;
wire [STATE_BITS-1:0] state_d;
assign next_state = state_d ^ RESET_STATE;
