// A state whose first `length` entries hold 0, 1, 2 and so on, and whose other bits are zero.
function [STATE_BITS-1:0] counting_up(input integer length);
    integer k;
    begin
        counting_up = 0;
        for (k = 0; k < length; k = k + 1)
            counting_up[k*WAY_BITS +: WAY_BITS] = k[WAY_BITS-1:0];
    end
endfunction
