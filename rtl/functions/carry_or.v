localparam BLOCK = WAYS <= 32 ? 5 : 2 ** (WAY_BITS / 2);

// Bit k is the OR of bits 0 to k. A carry skips from block to block: this is almost as small
// as a plain chain, and almost as fast as a tree.
function [WAYS-1:0] carry_or(input [WAYS-1:0] mask);
    reg carry, in_block;
    integer start, k;
    begin
        carry_or = 0;
        carry    = 1'b0;
        for (start = 0; start < WAYS; start = start + BLOCK) begin
            in_block = 1'b0;
            for (k = start; k < start + BLOCK && k < WAYS; k = k + 1) begin
                in_block    = in_block | mask[k];
                carry_or[k] = in_block | carry;
            end
            carry = in_block | carry;
        end
    end
endfunction
