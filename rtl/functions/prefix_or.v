// Bit k is the OR of bits 0 to k, by a Sklansky tree.
function automatic [WAYS-1:0] fn_prefix_or(input [WAYS-1:0] fn_mask);
    integer fn_span, fn_half, fn_k;
    begin
        fn_prefix_or = fn_mask;
        for (fn_span = 1; fn_span < WAYS; fn_span = fn_span * 2)
            for (fn_half = fn_span; fn_half < WAYS; fn_half = fn_half + 2 * fn_span)
                for (fn_k = fn_half; fn_k < fn_half + fn_span && fn_k < WAYS; fn_k = fn_k + 1)
                    fn_prefix_or[fn_k] = fn_prefix_or[fn_k] | fn_prefix_or[fn_half-1];
    end
endfunction
