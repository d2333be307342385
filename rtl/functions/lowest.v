// Only the lowest set bit.
function [WAYS-1:0] lowest(input [WAYS-1:0] mask);
    lowest = mask & ~(prefix_or(mask) << 1);
endfunction
