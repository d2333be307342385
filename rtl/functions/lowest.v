// Only the lowest set bit.
function [WAYS-1:0] lowest(input [WAYS-1:0] mask);
    reg [WAYS:0] any_below;
    integer k;
    begin
        lowest    = mask;
        any_below = {prefix_or(mask), 1'b0};
        for (k = 0; k < WAYS; k = k + 1)
            lowest[k] = mask[k] && !any_below[k];
    end
endfunction
