// The register is the specification's.
localparam FACTS = STATE_BITS;
wire [FACTS-1:0] facts = kept ~^ ruled;
