
// The OR of eight states that lie side by side.
function [STATE_BITS-1:0] any_of_eight(input [8*STATE_BITS-1:0] eight_states);
    any_of_eight = {STATE_BITS{1'b0}};
    for (int k = 0; k < 8; k++) any_of_eight = any_of_eight | eight_states[k*STATE_BITS +: STATE_BITS];
endfunction
