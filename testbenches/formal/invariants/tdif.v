// The state is the specification's list, and then whether the way at each place in it is costly.
localparam FACTS = WAYS + WAYS * WAYS;
wire [FACTS-1:0] facts;

for (i = 0; i < WAYS; i = i + 1) begin : place
    assign facts[i] = kept[i*W +: W] == way_at[i];
    assign facts[WAYS + i*WAYS +: WAYS] = ~is_at[i*WAYS +: WAYS] | (kept[WAYS*W + i] ? ruled : ~ruled);
end
