// Only the lowest set bit.
function automatic [WAYS-1:0] fn_lowest(input [WAYS-1:0] fn_mask);
    reg [WAYS:0] fn_any_below;
    integer fn_k;
    begin
        fn_lowest    = fn_mask;
        fn_any_below = {fn_prefix_or(fn_mask), 1'b0};
        for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1)
            fn_lowest[fn_k] = fn_mask[fn_k] && !fn_any_below[fn_k];
    end
endfunction
