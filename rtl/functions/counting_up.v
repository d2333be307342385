
// A state whose first entries hold 0, 1, 2 and so on, and whose other bits are zero.
function [STATE_BITS-1:0] counting_up(input integer entry_count);
    counting_up = {STATE_BITS{1'b0}};
    for (int k = 0; k < entry_count; k++) counting_up[k*WAY_BITS +: WAY_BITS] = WAY_BITS'(k);
endfunction
