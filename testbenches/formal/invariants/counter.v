// Each counter is its way's rank.
localparam FACTS = WAYS;
wire [FACTS-1:0] facts;

for (i = 0; i < WAYS; i = i + 1) begin : counter
    assign facts[i] = kept[i*W +: W] == rank_of[i];
end
