// The number of the lowest set bit, by a knockout of neighbours. If none is set, the last wins.
function [WAY_BITS-1:0] first_set(input [WAYS-1:0] mask);
    reg [WAYS-1:0]          any_set;
    reg [WAYS*WAY_BITS-1:0] winner;
    integer span, k;
    begin
        any_set = mask;
        for (k = 0; k < WAYS; k = k + 1)
            winner[k*WAY_BITS +: WAY_BITS] = k[WAY_BITS-1:0];
        for (span = 1; span < WAYS; span = span * 2)
            for (k = 0; k + span < WAYS; k = k + 2 * span) begin
                winner[k*WAY_BITS +: WAY_BITS] = any_set[k] ? winner[k*WAY_BITS +: WAY_BITS]
                                                            : winner[(k+span)*WAY_BITS +: WAY_BITS];
                any_set[k] = any_set[k] | any_set[k+span];
            end
        first_set = winner[WAY_BITS-1:0];
    end
endfunction
