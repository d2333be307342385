// The skewed matrix: a row of SIZE bits for each way.
localparam BITS = WAYS * SIZE;
localparam [BITS-1:0] START = 0;

// An access to way w sets row w, then clears column w mod SIZE.
function [BITS-1:0] after(input [BITS-1:0] old, input [W-1:0] used, input is_fill, input integer port, input [WAYS-1:0] locks);
    reg [SIZE-1:0] column;
    integer w;
    begin
        column = 0;
        for (w = 0; w < WAYS; w = w + 1) column[w % SIZE] = column[w % SIZE] || used == w;
        for (w = 0; w < WAYS; w = w + 1)
            after[w*SIZE +: SIZE] = (used == w ? {SIZE{1'b1}} : old[w*SIZE +: SIZE]) & ~column;
    end
endfunction

// The victim is the lowest zero row whose predecessor, round the end, is not zero; or else way 0.
function [W-1:0] choose(input [BITS-1:0] now, input [WAYS-1:0] locks, input [WAYS*W-1:0] list);
    integer w;
    begin
        choose = 0;
        for (w = WAYS - 1; w >= 0; w = w - 1)
            choose = now[w*SIZE +: SIZE] == 0 && now[(w + WAYS - 1) % WAYS * SIZE +: SIZE] != 0 ? w : choose;
    end
endfunction
