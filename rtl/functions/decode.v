localparam [WAY_BITS-1:0] LOW_HALF = ~({WAY_BITS{1'b1}} << (WAY_BITS / 2));

// A way number as a one-hot mask; zero unless enabled, or if there is no such way.
// Each half of the number is decoded once, and shared among the outputs.
function automatic [WAYS-1:0] fn_decode(input [WAY_BITS-1:0] fn_way, input fn_enable);
    reg [WAY_BITS-1:0] fn_wrong;
    integer fn_k;
    begin
        fn_decode = 0;
        for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1) begin
            fn_wrong        = fn_way ^ fn_k[WAY_BITS-1:0];
            fn_decode[fn_k] = (fn_enable && ~|(fn_wrong & ~LOW_HALF)) && ~|(fn_wrong & LOW_HALF);
        end
    end
endfunction
