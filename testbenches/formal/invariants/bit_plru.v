// The marks are the specification's. The way that was used last is marked, and some way is not.
localparam FACTS = WAYS + 2;
wire [FACTS-1:0] facts = {~&kept, used == 0 || |(kept & (1 << way_at[WAYS-1])), kept ~^ ruled};
