// The way that the pointers lead to, as a mask.
// Pointer k parts way k-1 from way k, and a 1 leads to the upper half.
function automatic [WAYS-1:0] fn_follow_mask(input [WAYS-1:1] fn_upper);
    integer fn_span, fn_node, fn_k;
    begin
        fn_follow_mask = {WAYS{1'b1}};
        for (fn_span = 1; fn_span < WAYS; fn_span = fn_span * 2)
            for (fn_node = fn_span; fn_node < WAYS; fn_node = fn_node + 2 * fn_span)
                for (fn_k = fn_node - fn_span; fn_k < fn_node + fn_span && fn_k < WAYS; fn_k = fn_k + 1)
                    fn_follow_mask[fn_k] = fn_follow_mask[fn_k] & (fn_upper[fn_node] == (fn_k >= fn_node));
    end
endfunction
