// Bit j of row i says that way j is newer than way i.
localparam FACTS = STATE_BITS;
wire [FACTS-1:0] facts;

for (i = 1; i < WAYS; i = i + 1) begin : row
    for (j = 0; j < i; j = j + 1) begin : column
        assign facts[i*(i-1)/2 + j] = kept[i*(i-1)/2 + j] ? rank_of[j] > rank_of[i] : rank_of[i] > rank_of[j];
    end
end
