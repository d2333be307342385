// The number of the lowest set bit, by a knockout of neighbours. If none is set, the last wins.
function automatic [WAY_BITS-1:0] fn_first_set(input [WAYS-1:0] fn_mask);
    reg [WAYS-1:0]          fn_any;
    reg [WAYS*WAY_BITS-1:0] fn_winner;
    integer fn_span, fn_k;
    begin
        fn_any = fn_mask;
        for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1)
            fn_winner[fn_k*WAY_BITS +: WAY_BITS] = fn_k[WAY_BITS-1:0];
        for (fn_span = 1; fn_span < WAYS; fn_span = fn_span * 2)
            for (fn_k = 0; fn_k + fn_span < WAYS; fn_k = fn_k + 2 * fn_span) begin
                fn_winner[fn_k*WAY_BITS +: WAY_BITS] =
                    fn_any[fn_k] ? fn_winner[fn_k*WAY_BITS +: WAY_BITS]
                                 : fn_winner[(fn_k+fn_span)*WAY_BITS +: WAY_BITS];
                fn_any[fn_k] = fn_any[fn_k] | fn_any[fn_k+fn_span];
            end
        fn_first_set = fn_winner[WAY_BITS-1:0];
    end
endfunction
