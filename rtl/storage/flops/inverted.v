reg [STATE_BITS-1:0] flipped_q;  // with the bits of `INVERTED` inverted
wire [STATE_BITS-1:0] state_q;
wire [STATE_BITS-1:0] state_d;
wire [STATE_BITS-1:0] set_state = state_q;
wire [STATE_BITS-1:0] old_state = state_q;

// The update above does the reset, by turning off both sides of each multiplexer. With some bits
// stored inverted that works for them all, and saves a gate for each.
assign state_q = flipped_q ^ INVERTED;

always @(posedge clk) flipped_q <= state_d ^ INVERTED;
