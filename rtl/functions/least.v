// Of the ways given, those that have the least rank, found a bit at a time from the top.
function automatic [WAYS-1:0] fn_least(input [WAYS*RANK_BITS-1:0] fn_ranks, input [WAYS-1:0] fn_among);
    reg [WAYS-1:0] fn_low;
    integer fn_bit, fn_k;
    begin
        fn_least = fn_among;
        for (fn_bit = RANK_BITS - 1; fn_bit >= 0; fn_bit = fn_bit - 1) begin
            for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1)
                fn_low[fn_k] = fn_least[fn_k] & ~fn_ranks[fn_k*RANK_BITS + fn_bit];
            fn_least = |fn_low ? fn_low : fn_least;
        end
    end
endfunction
