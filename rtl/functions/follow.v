
// The way that the pointers lead to. Pointer k parts way k from way k+1, and a 1 leads to the upper
// half. Working up from the leaves, no select waits for another.
function [WAY_BITS-1:0] pointed_way(input [WAYS-2:0] tree_pointers);
    reg [WAYS*WAY_BITS-1:0] winner;
    for (int k = 0; k < WAYS; k++) winner[k*WAY_BITS +: WAY_BITS] = WAY_BITS'(k);
    for (int reach = 1; reach < WAYS; reach = reach * 2)
        for (int lower = 0; lower + reach < WAYS; lower = lower + 2 * reach)
            winner[lower*WAY_BITS +: WAY_BITS] = tree_pointers[lower+reach-1] ? winner[(lower+reach)*WAY_BITS +: WAY_BITS] : winner[lower*WAY_BITS +: WAY_BITS];
    pointed_way = winner[WAY_BITS-1:0];
endfunction

// The way that the pointers lead to, as a mask. Pointer k parts way k from way k+1, and a 1 leads
// to the upper half.
function [WAYS-1:0] pointed_mask(input [WAYS-2:0] tree_pointers);
    pointed_mask = {WAYS{1'b1}};
    for (int reach = 1; reach < WAYS; reach = reach * 2)
        for (int lower = 0; lower + reach < WAYS; lower = lower + 2 * reach)
            for (int k = 0; k < (WAYS - lower < 2 * reach ? WAYS - lower : 2 * reach); k++)
                pointed_mask[lower+k] = pointed_mask[lower+k] && (tree_pointers[lower+reach-1] ^ (k < reach));
endfunction
