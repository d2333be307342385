// First in, first out: a pointer.
localparam BITS = W;
localparam [BITS-1:0] START = 0;

// The victim is the first unlocked way from the pointer onward, round the end.
function [W-1:0] choose(input [BITS-1:0] now, input [WAYS-1:0] locks, input [WAYS*W-1:0] list);
    integer w;
    begin
        choose = 0;
        for (w = WAYS - 1; w >= 0; w = w - 1) choose = locks[w] ? choose : w;
        for (w = WAYS - 1; w >= 0; w = w - 1) choose = locks[w] || w < now ? choose : w;
    end
endfunction

// A fill of that way takes the pointer past it. With decoupled ports, every fill takes it one step.
function [BITS-1:0] after(input [BITS-1:0] old, input [W-1:0] used, input is_fill, input integer port, input [WAYS-1:0] locks);
    reg [W-1:0] turn;
    begin
        turn  = choose(old, locks, 0);
        after = !is_fill || (used != turn && !DECOUPLED) ? old : turn == WAYS - 1 ? 0 : turn + 1;
    end
endfunction
