// The way that the pointers lead to. Working up from the leaves, no select waits for another.
// Pointer k parts way k-1 from way k, and a 1 leads to the upper half.
function [WAY_BITS-1:0] follow(input [WAYS-1:1] upper);
    reg [WAYS*WAY_BITS-1:0] winner;
    integer span, k;
    begin
        for (k = 0; k < WAYS; k = k + 1)
            winner[k*WAY_BITS +: WAY_BITS] = k[WAY_BITS-1:0];
        for (span = 1; span < WAYS; span = span * 2)
            for (k = 0; k + span < WAYS; k = k + 2 * span)
                winner[k*WAY_BITS +: WAY_BITS] = upper[k+span] ? winner[(k+span)*WAY_BITS +: WAY_BITS]
                                                               : winner[k*WAY_BITS +: WAY_BITS];
        follow = winner[WAY_BITS-1:0];
    end
endfunction
