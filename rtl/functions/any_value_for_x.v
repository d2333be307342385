
// Any value will do for a set that was never written. This is only wires, but in simulation it
// keeps an X from spreading.
function [STATE_BITS-1:0] any_value_for_x(input [STATE_BITS-1:0] stored_bits);
    for (int k = 0; k < STATE_BITS; k++)
        if (stored_bits[k]) any_value_for_x[k] = 1'b1;
        else any_value_for_x[k] = 1'b0;
endfunction
