// The way that the pointers lead to, as a mask.
// Pointer k parts way k-1 from way k, and a 1 leads to the upper half.
function [WAYS-1:0] follow_mask(input [WAYS-1:1] upper);
    integer span, half, k;
    begin
        follow_mask = {WAYS{1'b1}};
        for (span = 1; span < WAYS; span = span * 2)
            for (half = span; half < WAYS; half = half + 2 * span)
                for (k = half - span; k < half + span && k < WAYS; k = k + 1)
                    follow_mask[k] = follow_mask[k] & (upper[half] == (k >= half));
    end
endfunction
