// The state starts with the specification's own list.
localparam FACTS = WAYS;
wire [FACTS-1:0] facts;

for (i = 0; i < WAYS; i = i + 1) begin : place
    assign facts[i] = kept[i*W +: W] == way_at[i];
end
