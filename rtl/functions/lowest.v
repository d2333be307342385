
// The number of the lowest set bit, by a knockout of neighbours. If none is set, the last wins.
function [WAY_BITS-1:0] lowest_way(input [WAYS-1:0] among_ways);
    reg [WAYS-1:0] any;
    reg [WAYS*WAY_BITS-1:0] winner;
    any = among_ways;
    for (int k = 0; k < WAYS; k++) winner[k*WAY_BITS +: WAY_BITS] = WAY_BITS'(k);
    for (int reach = 1; reach < WAYS; reach = reach * 2)
        for (int lower = 0; lower + reach < WAYS; lower = lower + 2 * reach) begin
            let upper = lower + reach;
            winner[lower*WAY_BITS +: WAY_BITS] = any[lower] ? winner[lower*WAY_BITS +: WAY_BITS] : winner[upper*WAY_BITS +: WAY_BITS];
            any[lower] = any[lower] || any[upper];
        end
    lowest_way = winner[WAY_BITS-1:0];
endfunction

// Only the lowest set bit. A Sklansky tree finds whether any is set up to each.
function [WAYS-1:0] lowest_mask(input [WAYS-1:0] among_ways);
    reg [WAYS-1:0] any;
    any = among_ways;
    for (int reach = 1; reach < WAYS; reach = reach * 2)
        for (int lower = 0; lower + reach < WAYS; lower = lower + 2 * reach)
            for (int k = lower + reach; k < (lower + 2 * reach < WAYS ? lower + 2 * reach : WAYS); k++)
                any[k] = any[k] || any[lower+reach-1];
    lowest_mask = among_ways & ~(any << 1);
endfunction
