// The ways of `among` that have the least rank, found a bit at a time from the top.
function [WAYS-1:0] least(input [WAYS*RANK_BITS-1:0] ranks, input [WAYS-1:0] among);
    reg [WAYS-1:0] low;
    integer n, k;
    begin
        least = among;
        for (n = RANK_BITS - 1; n >= 0; n = n - 1) begin
            for (k = 0; k < WAYS; k = k + 1)
                low[k] = least[k] & ~ranks[k*RANK_BITS + n];
            least = |low ? low : least;
        end
    end
endfunction
