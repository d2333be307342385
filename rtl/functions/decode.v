
// A way number as a one-hot mask; zero unless it counts, or if there is no such way. Each half of
// the number is decoded once, and shared among the outputs.
function [WAYS-1:0] mask_of_way(input [WAY_BITS-1:0] coded_way, input way_counts);
    reg [WAY_BITS-1:0] high_half;
    reg [WAY_BITS-1:0] wrong;
    high_half = {WAY_BITS{1'b1}} << (WAY_BITS / 2);
    for (int k = 0; k < WAYS; k++) begin
        wrong = coded_way ^ WAY_BITS'(k);
        mask_of_way[k] = way_counts && !(|(wrong & high_half)) && !(|(wrong & ~high_half));
    end
endfunction

// A one-hot mask as a way number.
function [WAY_BITS-1:0] way_of_mask(input [WAYS-1:0] single_way_mask);
    way_of_mask = {WAY_BITS{1'b0}};
    for (int k = 0; k < WAYS; k++) way_of_mask = way_of_mask | (WAY_BITS'(k) & {WAY_BITS{single_way_mask[k]}});
endfunction
