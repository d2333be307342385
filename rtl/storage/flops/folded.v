reg [STATE_BITS-1:0] state_q;
wire [STATE_BITS-1:0] state_d;
wire [STATE_BITS-1:0] set_state = state_q;
wire [STATE_BITS-1:0] old_state = state_q;

// The update above does the reset, in terms that many bits share. That saves a gate for each bit.
always @(posedge clk) state_q <= state_d;
