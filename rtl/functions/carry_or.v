localparam BLOCK = WAYS <= 32 ? 5 : 2 ** (WAY_BITS / 2);

// Bit k is the OR of bits 0 to k. A carry skips from block to block: this is almost as small
// as a plain chain, and almost as fast as a tree.
function automatic [WAYS-1:0] fn_carry_or(input [WAYS-1:0] fn_mask);
    reg fn_carry, fn_in_block;
    integer fn_start, fn_k;
    begin
        fn_carry_or = 0;
        fn_carry    = 1'b0;
        for (fn_start = 0; fn_start < WAYS; fn_start = fn_start + BLOCK) begin
            fn_in_block = 1'b0;
            for (fn_k = fn_start; fn_k < fn_start + BLOCK && fn_k < WAYS; fn_k = fn_k + 1) begin
                fn_in_block       = fn_in_block | fn_mask[fn_k];
                fn_carry_or[fn_k] = fn_in_block | fn_carry;
            end
            fn_carry = fn_in_block | fn_carry;
        end
    end
endfunction
