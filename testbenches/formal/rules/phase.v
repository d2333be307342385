// Phases: a row of SIZE bits for each way, with its ones at the low end, and above them a count.
localparam ROWS = WAYS * SIZE;
localparam BITS = ROWS + W + 1;
localparam [BITS-1:0] START = 0;

// An access fills its row. If that was not full, it is counted; but first, if the count has reached
// its quota, every row loses a one and the count restarts.
function [BITS-1:0] after(input [BITS-1:0] old, input [W-1:0] used, input is_fill, input integer port, input [WAYS-1:0] locks);
    reg counted, restarts;
    integer w;
    begin
        counted = 0;
        for (w = 0; w < WAYS; w = w + 1) counted = counted || (used == w && !(&old[w*SIZE +: SIZE]));
        restarts = counted && old[BITS-1:ROWS] == (WAYS + SIZE - 1) / SIZE;
        after[BITS-1:ROWS] = (restarts ? 0 : old[BITS-1:ROWS]) + counted;
        for (w = 0; w < WAYS; w = w + 1)
            after[w*SIZE +: SIZE] = used == w ? {SIZE{1'b1}} : old[w*SIZE +: SIZE] >> restarts;
    end
endfunction

// The victim is the lowest of the rows with the fewest ones.
function [W-1:0] choose(input [BITS-1:0] now, input [WAYS-1:0] locks, input [WAYS*W-1:0] list);
    integer ones, w;
    begin
        choose = 0;
        for (ones = SIZE - 1; ones >= 0; ones = ones - 1)
            for (w = WAYS - 1; w >= 0; w = w - 1) choose = now[w*SIZE + ones] ? choose : w;
    end
endfunction
