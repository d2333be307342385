// Bit j of row i says that way i has been used, and is newer than way j.
// The ways never used are the oldest, in the order of their numbers.
// The lowest zero row wins, so a bit with j <= i may be zero without harm.
localparam FACTS = STATE_BITS;
wire [FACTS-1:0] facts;

for (i = 0; i < WAYS; i = i + 1) begin : row
    for (j = 0; j < WAYS; j = j + 1) begin : column
        wire newer = rank_of[i] > rank_of[j];
        wire due = used[i] && newer;
        wire bit_agrees = j > i ? kept[i*WAYS + j] == due : due || !kept[i*WAYS + j];
        assign facts[i*WAYS + j] = bit_agrees && (used[i] || newer == (j < i && !used[j]));
    end
end
