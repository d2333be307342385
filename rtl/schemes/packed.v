{% extends "rtl/scheme.v" %}

{% block state_bits %}WAYS * WAY_BITS - 2 ** WAY_BITS + 1{% endblock %}

{% block declare %}
// Digit i counts the ways below i that are newer than way i. It has just enough bits for 0 to i.
// The digits before it take i * BITS - 2 ** BITS + 1 bits in all.

// The ways above the touched one that were newer than it.
function automatic [WAYS-1:1] fn_overtaken(
    input [WAYS*WAY_BITS-1:WAY_BITS] fn_digits,
    input [WAYS-1:0]                 fn_touched
);
    reg [WAY_BITS-1:0] fn_digit;
    reg [WAY_BITS-1:0] fn_newer;  // how many of the ways so far were newer than the touched one
    reg [WAY_BITS-1:0] fn_width;  // the bits that such a count can have
    reg                fn_above;
    integer fn_k;
    begin
        fn_overtaken = 0;
        fn_newer     = 0;
        fn_width     = 0;
        fn_above     = fn_touched[0];
        for (fn_k = 1; fn_k < WAYS; fn_k = fn_k + 1) begin
            fn_digit           = fn_digits[fn_k*WAY_BITS +: WAY_BITS];
            fn_overtaken[fn_k] = fn_above && fn_digit <= fn_newer;

            fn_width = fn_width | fn_k[WAY_BITS-1:0];
            fn_newer = fn_touched[fn_k] ? fn_digit : fn_overtaken[fn_k] ? fn_newer + 1'b1 : fn_newer;
            fn_newer = fn_newer & fn_width;
            fn_above = fn_above || fn_touched[fn_k];
        end
    end
endfunction
{% endblock %}

{% block choose %}
// The victim is the highest way that is older than every way below it.
wire [WAYS-1:0]     highest_first;
wire [WAY_BITS-1:0] choice = LAST_WAY - fn_first_set(highest_first);

assign highest_first[WAYS-1] = 1'b1;

generate
    for (i = 1; i < WAYS; i = i + 1) begin : oldest_so_far
        localparam BITS  = $clog2(i + 1);
        localparam START = i * BITS - 2 ** BITS + 1;
        assign highest_first[WAYS-1-i] = current[START +: BITS] == i;
    end
endgenerate
{% endblock %}

{% block update %}
// The touched way's digit is cleared. Each higher way that was newer than it counts one more.
wire [WAYS*WAY_BITS-1:WAY_BITS] digits;  // all of one width
wire [WAYS-1:1]                 overtaken = fn_overtaken(digits, touched_mask);

generate
    for (i = 1; i < WAYS; i = i + 1) begin : position
        localparam BITS  = $clog2(i + 1);
        localparam START = i * BITS - 2 ** BITS + 1;

        wire [BITS-1:0] digit = {{ w.state }}[START +: BITS];

        assign digits[i*WAY_BITS +: BITS] = digit;
        if (BITS < WAY_BITS) begin : short
            assign digits[i*WAY_BITS + BITS +: WAY_BITS - BITS] = 0;
        end

        assign {{ w.next }}[START +: BITS] = touched_mask[i] ? {BITS{1'b0}} : overtaken[i] ? digit + 1'b1 : digit;
    end
endgenerate
{% endblock %}
