// Bit k is the OR of bits 0 to k, by a Sklansky tree.
function [WAYS-1:0] prefix_or(input [WAYS-1:0] mask);
    integer span, half, k;
    begin
        prefix_or = mask;
        for (span = 1; span < WAYS; span = span * 2)
            for (half = span; half < WAYS; half = half + 2 * span)
                for (k = half; k < half + span && k < WAYS; k = k + 1)
                    prefix_or[k] = prefix_or[k] | prefix_or[half-1];
    end
endfunction
