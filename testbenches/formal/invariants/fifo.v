// The pointer names a way.
localparam FACTS = 1;
wire facts = kept <= LAST;
