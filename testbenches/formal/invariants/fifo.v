// The pointer is the specification's, and names a way.
localparam FACTS = 2;
wire [FACTS-1:0] facts = {kept == ruled, kept <= LAST};
