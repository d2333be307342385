// The way that the pointers lead to. Working up from the leaves, no select waits for another.
// Pointer k parts way k-1 from way k, and a 1 leads to the upper half.
function automatic [WAY_BITS-1:0] fn_follow(input [WAYS-1:1] fn_upper);
    reg [WAYS*WAY_BITS-1:0] fn_winner;
    integer fn_span, fn_k;
    begin
        for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1)
            fn_winner[fn_k*WAY_BITS +: WAY_BITS] = fn_k[WAY_BITS-1:0];
        for (fn_span = 1; fn_span < WAYS; fn_span = fn_span * 2)
            for (fn_k = 0; fn_k + fn_span < WAYS; fn_k = fn_k + 2 * fn_span)
                fn_winner[fn_k*WAY_BITS +: WAY_BITS] =
                    fn_upper[fn_k+fn_span] ? fn_winner[(fn_k+fn_span)*WAY_BITS +: WAY_BITS]
                                           : fn_winner[fn_k*WAY_BITS +: WAY_BITS];
        fn_follow = fn_winner[WAY_BITS-1:0];
    end
endfunction
