// The nodes are the specification's. Each one above the newest way points away from it.
localparam FACTS = 2 * (WAYS - 1);
wire [FACTS-1:0] facts;
wire [W-1:0]     newest = way_at[WAYS-1];

for (i = 1; i < WAYS; i = i + 1) begin : node
    localparam SPAN = i & -i;
    wire above = newest >= i - SPAN && newest < i + SPAN;
    assign facts[2*i-2] = kept[i-1] == ruled[(2**W + i) / (2*SPAN)];
    assign facts[2*i-1] = !above || kept[i-1] == (newest < i);
end
