// Each way's rank is 3 less its prediction.
localparam FACTS = STATE_BITS;
wire [FACTS-1:0] facts = kept ^ ruled;
