// True LRU's order, and for each way whether it is costly.
localparam BITS = WAYS;
localparam [BITS-1:0] START = 0;

// A fill stores `costly` with its way.
function [BITS-1:0] after(input [BITS-1:0] old, input [W-1:0] used, input is_fill, input integer port, input [WAYS-1:0] locks);
    integer w;
    for (w = 0; w < WAYS; w = w + 1) after[w] = is_fill && used == w ? costly : old[w];
endfunction

// The victim is the oldest way that is not costly among the SIZE oldest, or else the oldest.
function [W-1:0] choose(input [BITS-1:0] now, input [WAYS-1:0] locks, input [WAYS*W-1:0] list);
    integer r;
    begin
        choose = list[W-1:0];
        for (r = SIZE - 1; r >= 0; r = r - 1) choose = |(now & 1 << list[r*W +: W]) ? choose : list[r*W +: W];
    end
endfunction
