{% extends "rtl/scheme.v" %}

{% block about %}
Way i has a digit that counts the lower ways that are newer than it, in just enough bits for 0 to i.
With 4 ways in the order 1, 3, 2, 0, oldest first:

  way    1  2  3
  digit  1  1  2    the victim is way 1, the highest whose digit is its own number
{% endblock %}

{% block state_bits %}WAYS * WAY_BITS - 2 ** WAY_BITS + 1{% endblock %}

{% block constants %}
let RESET_STATE = {STATE_BITS{1'b0}};

// The bits that the digits before a way's own take in all.
function integer digit_start(input integer digit_number);
    digit_start = digit_number * $clog2(digit_number + 1) - 2 ** $clog2(digit_number + 1) + 1;
endfunction
{% endblock %}

{% block choose %}
// The victim is the highest way that is older than every way below it.
wire [WAYS-1:0] highest_first;
wire [WAY_BITS-1:0] choice = LAST_WAY - lowest_way(highest_first);
assign highest_first[WAYS-1] = 1'b1;

for (genvar i = 1; i < WAYS; i++) begin : oldest_so_far
    localparam DIGIT_BITS = $clog2(i + 1);
    localparam START = digit_start(i);

    assign highest_first[WAYS-1-i] = state[START +: DIGIT_BITS] == DIGIT_BITS'(i);
end
{% endblock %}

{% block update %}
// The touched way's digit is cleared. Each higher way that was newer than it counts one more.
wire [(WAYS-1)*WAY_BITS-1:0] digits;  // all of one width, from way 1's
wire [WAYS-2:0] overtaken = overtaken_ways(digits, touched_mask);

for (genvar i = 1; i < WAYS; i++) begin : position
    localparam DIGIT_BITS = $clog2(i + 1);
    localparam START = digit_start(i);

    wire [DIGIT_BITS-1:0] digit = state[START +: DIGIT_BITS];
    assign next_state[START +: DIGIT_BITS] = touched_mask[i] ? {DIGIT_BITS{1'b0}} : overtaken[i-1] ? digit + 1'b1 : digit;

    if (DIGIT_BITS < WAY_BITS) begin : narrow
        assign digits[(i-1)*WAY_BITS +: WAY_BITS] = { {WAY_BITS-DIGIT_BITS{1'b0}}, digit};
    end else begin : wide
        assign digits[(i-1)*WAY_BITS +: WAY_BITS] = digit;
    end
end
{% endblock %}

{% block functions %}
// The ways above the touched one that were newer than it, from way 1.
function [WAYS-2:0] overtaken_ways(input [(WAYS-1)*WAY_BITS-1:0] all_digits, input [WAYS-1:0] single_way_mask);
    reg [WAY_BITS-1:0] its_digit;
    reg [WAY_BITS-1:0] newer;  // how many of the ways so far were newer than the touched one
    reg [WAY_BITS-1:0] possible;  // the bits that such a count can have
    reg is_above;
    newer = {WAY_BITS{1'b0}};
    possible = {WAY_BITS{1'b0}};
    is_above = single_way_mask[0];
    for (int k = 1; k < WAYS; k++) begin
        its_digit = all_digits[(k-1)*WAY_BITS +: WAY_BITS];
        overtaken_ways[k-1] = is_above && its_digit <= newer;

        possible = possible | WAY_BITS'(k);
        newer = single_way_mask[k] ? its_digit : overtaken_ways[k-1] ? newer + 1'b1 : newer;
        newer = newer & possible;
        is_above = is_above || single_way_mask[k];
    end
endfunction
{% endblock %}
