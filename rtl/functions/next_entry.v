// What one place in the list holds next. Reset turns off both sides of the multiplexer, which
// leaves the number of the place, and so takes no gate for each bit.
function [WAY_BITS-1:0] next_entry(
    input [WAY_BITS-1:0] own, following,
    input integer        position,
    input                shift, reset
);
    integer k;
    begin
        next_entry = own;
        for (k = 0; k < WAY_BITS; k = k + 1)
            next_entry[k] = position[k] ^ (((own[k] ^ position[k])       && (!shift && !reset)) ||
                                           ((following[k] ^ position[k]) && (shift && !reset)));
    end
endfunction
