// The newest `count` ways are in this phase. Those in this phase or the last include the
// newest QUOTA that have been used, and number at most count + QUOTA.
localparam QUOTA = (WAYS + COLUMNS - 1) / COLUMNS;
localparam FACTS = 1 + 4 * WAYS;
wire [FACTS-1:0] facts;
wire [W:0]       count = kept[STATE_BITS-1:WAYS*COLUMNS];

assign facts[4*WAYS] = count <= QUOTA;

for (i = 0; i < WAYS; i = i + 1) begin : row
    wire [COLUMNS-1:0] ones  = kept[i*COLUMNS +: COLUMNS];
    wire [W-1:0]       newer = LAST - rank_of[i];

    assign facts[4*i]     = (ones >> 1 & ~ones) == 0;
    assign facts[4*i + 1] = ones[COLUMNS-1] == (newer < count);
    assign facts[4*i + 2] = !ones[COLUMNS-2] || newer < count + QUOTA;
    assign facts[4*i + 3] = ones[COLUMNS-2] || !used[i] || newer >= QUOTA;
end
