// Bit pseudo-LRU: a mark for each way.
localparam BITS = WAYS;
localparam [BITS-1:0] START = 0;

// An access marks its way. If that would mark every unlocked way, it clears the other marks.
function [BITS-1:0] after(input [BITS-1:0] old, input [W-1:0] used, input is_fill, input integer port, input [WAYS-1:0] locks);
    reg [WAYS-1:0] mark;
    begin
        mark  = 1 << used;
        after = &(old | mark | locks) ? mark : old | mark;
    end
endfunction

// The victim is the lowest unlocked way without a mark, or else the lowest unlocked way.
function [W-1:0] choose(input [BITS-1:0] now, input [WAYS-1:0] locks, input [WAYS*W-1:0] list);
    integer w;
    begin
        choose = 0;
        for (w = WAYS - 1; w >= 0; w = w - 1) choose = locks[w] ? choose : w;
        for (w = WAYS - 1; w >= 0; w = w - 1) choose = locks[w] || now[w] ? choose : w;
    end
endfunction
