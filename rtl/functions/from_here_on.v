
// Bit k is the OR of bits 0 to k. A carry skips from block to block: this is almost as small as a
// plain chain, and almost as fast as a tree.
function [WAYS-1:0] from_here_on(input [WAYS-1:0] marked_places);
    let block_size = WAYS <= 32 ? 5 : 2 ** (WAY_BITS / 2);
    reg carry;
    reg in_block;
    carry = 1'b0;
    in_block = 1'b0;
    for (int k = 0; k < WAYS; k++) begin
        if (k % block_size == 0) begin
            carry = in_block || carry;
            in_block = 1'b0;
        end
        in_block = in_block || marked_places[k];
        from_here_on[k] = in_block || carry;
    end
endfunction
