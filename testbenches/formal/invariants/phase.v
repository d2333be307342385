// The state is the specification's. The newest `count` ways are in this phase. Those in this phase
// or the last include the newest QUOTA that have been used, and number at most count + QUOTA.
localparam QUOTA = (WAYS + SIZE - 1) / SIZE;
localparam FACTS = 1 + 5 * WAYS;
wire [FACTS-1:0] facts;
wire [W:0]       count = kept[STATE_BITS-1:WAYS*SIZE];

assign facts[0] = count <= QUOTA && count == ruled[WAYS*SIZE +: W+1];

for (i = 0; i < WAYS; i = i + 1) begin : row
    wire [SIZE-1:0]    ones  = kept[i*SIZE +: SIZE];
    wire [W-1:0]       newer = LAST - rank_of[i];

    assign facts[5*i + 1] = ones == ruled[i*SIZE +: SIZE];
    assign facts[5*i + 2] = (ones >> 1 & ~ones) == 0;
    assign facts[5*i + 3] = ones[SIZE-1] == (newer < count);
    assign facts[5*i + 4] = !ones[SIZE-2] || newer < count + QUOTA;
    assign facts[5*i + 5] = ones[SIZE-2] || !used[i] || newer >= QUOTA;
end
