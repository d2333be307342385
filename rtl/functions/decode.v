// A way number as a one-hot mask; zero if there is no such way.
function [WAYS-1:0] decode(input [WAY_BITS-1:0] number);
    integer k;
    for (k = 0; k < WAYS; k = k + 1)
        decode[k] = number == k[WAY_BITS-1:0];
endfunction
