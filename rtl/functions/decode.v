localparam [WAY_BITS-1:0] LOW_HALF = ~({WAY_BITS{1'b1}} << (WAY_BITS / 2));

// A way number as a one-hot mask; zero unless enabled, or if there is no such way.
// Each half of the number is decoded once, and shared among the outputs.
function [WAYS-1:0] decode(input [WAY_BITS-1:0] number, input enable);
    reg [WAY_BITS-1:0] wrong;
    integer k;
    begin
        decode = 0;
        for (k = 0; k < WAYS; k = k + 1) begin
            wrong     = number ^ k[WAY_BITS-1:0];
            decode[k] = (enable && ~|(wrong & ~LOW_HALF)) && ~|(wrong & LOW_HALF);
        end
    end
endfunction
