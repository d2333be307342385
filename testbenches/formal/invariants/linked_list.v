// The ends and the links follow the list. The two links that point off its ends may hold anything.
localparam FACTS = 2 + 2 * WAYS * (WAYS - 1);
wire [FACTS-1:0] facts;

assign facts[0] = kept[2*WAYS*W +: W] == way_at[0];
assign facts[1] = kept[2*WAYS*W + W +: W] == way_at[WAYS-1];

for (i = 0; i < WAYS - 1; i = i + 1) begin : link
    for (j = 0; j < WAYS; j = j + 1) begin : of_way
        assign facts[2 + 2*(i*WAYS + j)] = way_at[i] != j[W-1:0] || kept[j*W +: W] == way_at[i+1];
        assign facts[3 + 2*(i*WAYS + j)] = way_at[i+1] != j[W-1:0] || kept[(WAYS+j)*W +: W] == way_at[i];
    end
end
