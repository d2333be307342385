// A one-hot mask as a way number.
function automatic [WAY_BITS-1:0] fn_encode(input [WAYS-1:0] fn_mask);
    integer fn_k;
    begin
        fn_encode = 0;
        for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1)
            fn_encode = fn_encode | ({WAY_BITS{fn_mask[fn_k]}} & fn_k[WAY_BITS-1:0]);
    end
endfunction
