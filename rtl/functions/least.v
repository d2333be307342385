
// Of the ways given, those that have the least rank, found a bit at a time from the top.
function [WAYS-1:0] least_ranked(input [WAYS*RANK_BITS-1:0] all_ranks, input [WAYS-1:0] among_ways);
    reg [WAYS-1:0] low;
    least_ranked = among_ways;
    for (int digit = RANK_BITS - 1; digit >= 0; digit--) begin
        for (int k = 0; k < WAYS; k++) low[k] = least_ranked[k] && !all_ranks[k*RANK_BITS + digit];
        least_ranked = |low ? low : least_ranked;
    end
endfunction
