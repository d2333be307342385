// A state whose first entries hold 0, 1, 2 and so on, and whose other bits are zero.
function automatic [STATE_BITS-1:0] fn_counting_up(input integer fn_length);
    integer fn_k;
    begin
        fn_counting_up = 0;
        for (fn_k = 0; fn_k < fn_length; fn_k = fn_k + 1)
            fn_counting_up[fn_k*WAY_BITS +: WAY_BITS] = fn_k[WAY_BITS-1:0];
    end
endfunction
