// What one place in the list holds next. Reset turns off both sides of the multiplexer, which
// leaves the number of the place, and so takes no gate for each bit.
function automatic [WAY_BITS-1:0] fn_next_entry(
    input [WAY_BITS-1:0] fn_own, fn_behind,
    input integer        fn_place,
    input                fn_shift, fn_reset
);
    integer fn_k;
    begin
        fn_next_entry = fn_own;
        for (fn_k = 0; fn_k < WAY_BITS; fn_k = fn_k + 1)
            fn_next_entry[fn_k] = fn_place[fn_k] ^
                (((fn_own[fn_k] ^ fn_place[fn_k])    && (!fn_shift && !fn_reset)) ||
                 ((fn_behind[fn_k] ^ fn_place[fn_k]) && (fn_shift && !fn_reset)));
    end
endfunction
