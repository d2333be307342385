// A one-hot mask as a way number.
function [WAY_BITS-1:0] encode(input [WAYS-1:0] mask);
    integer k;
    begin
        encode = 0;
        for (k = 0; k < WAYS; k = k + 1)
            encode = encode | ({WAY_BITS{mask[k]}} & k[WAY_BITS-1:0]);
    end
endfunction
