{#- From `address` to the `word` that is stored there. #}
{%- import "rtl/terms.v" as terms -%}
{% if u.reads_by_eights() -%}
wire [STATE_BITS-1:0] word;

if (SETS > 8 && SETS <= 8192) begin : by_eights
    localparam EIGHT_BITS = SET_BITS - 3;
{%- if u.options.is_low_power() %}

    // Only the set that is read offers its bits, so no other stirs, and the word is the OR of all.
    localparam EIGHTS = (SETS - 1) / 8 + 1;
    wire [EIGHTS*STATE_BITS-1:0] picked;
    assign word = {{ terms::stored("any_of_eights(picked)") }};

    function [STATE_BITS-1:0] any_of_eights(input [EIGHTS*STATE_BITS-1:0] each_eight);
        any_of_eights = {STATE_BITS{1'b0}};
        for (int k = 0; k < EIGHTS; k++) any_of_eights = any_of_eights | each_eight[k*STATE_BITS +: STATE_BITS];
    endfunction
{%- else %}

    // A read first picks one set of every eight by AND and OR, which beats a tree of multiplexers.
    wire [STATE_BITS-1:0] picked [0:(SETS-1)/8];
    assign word = {{ terms::stored("picked[address[SET_BITS-1:3]]") }};
{%- endif %}

    for (genvar g = 0; g <= (SETS - 1) / 8; g++) begin : eight
        wire [8*STATE_BITS-1:0] offered;
        assign picked[{% if u.options.is_low_power() %}g*STATE_BITS +: STATE_BITS{% else %}g{% endif %}] = any_of_eight(offered);

        for (genvar m = 0; m < 8; m++) begin : member
            localparam NUMBER = 8 * g + m;

            if (NUMBER < SETS) begin : present
{%- if u.options.is_low_power() %}
                // The address is decoded in two halves, so few lines toggle.
                wire is_picked = address[2:0] == 3'(m) && address[SET_BITS-1:3] == EIGHT_BITS'(g);
{%- else %}
                wire is_picked = address[2:0] == 3'(m);
{%- endif %}
                assign offered[m*STATE_BITS +: STATE_BITS] = stored[NUMBER] & {STATE_BITS{is_picked}};
            end else begin : absent
                assign offered[m*STATE_BITS +: STATE_BITS] = {STATE_BITS{1'b0}};
            end
        end
    end
end else begin : directly
    assign word = {{ terms::stored("stored[address]") }};
end
{%- else -%}
wire [STATE_BITS-1:0] word = {{ terms::stored("stored[address]") }};
{%- endif %}
