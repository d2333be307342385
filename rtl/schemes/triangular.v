{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/tree.v" as tree %}

{% block about %}
Row i has a bit for each lower way j, set when j is the newer of the two. With 4 ways in the order
1, 3, 2, 0, oldest first:

     j = 0  1  2
  row 1  1          the victim is way 1: its row is all ones, and its column all zeros
  row 2  1  0
  row 3  1  0  1
{% endblock %}

{% block state_bits %}WAYS * (WAYS - 1) / 2{% endblock %}

{% block constants %}
let RESET_STATE = {STATE_BITS{1'b0}};

function integer row_start(input integer row_number);
    row_start = row_number * (row_number - 1) / 2;
endfunction
{% endblock %}

{% block choose %}
// The ways are the leaves of a binary tree, and each state bit belongs to one of its nodes.
wire [WAYS-2:0] pointers;  // to the half that holds the node's oldest way
{%- if w.wants_fast_mask() %}
wire [WAY_BITS*WAYS-1:0] older;  // by level: each way that is older than its node's other half
wire [WAYS-1:0] choice_mask = at_every_level(older) & ~locked;

// The last ways may have no other half at some levels.
for (genvar i = 0; i < WAY_BITS; i++) begin : rest
    localparam REST = WAYS % 2 ** (i + 1);

    if (REST > 0 && REST <= 2 ** i) begin : unopposed
        assign older[(i+1)*WAYS - REST +: REST] = {REST{1'b1}};
    end
end
{%- endif %}

{% call tree::each_node("choose") %}
        localparam ROWS = TOP - MIDDLE + 1;

        wire [ROWS*SPAN-1:0] newer;
        wire [SPAN-1:0] beaten = in_any_row(newer);  // the lower ways that some upper way is older than
        assign pointers[MIDDLE-1] = &(beaten | locked[MIDDLE-SPAN +: SPAN]);
{%- if w.wants_fast_mask() %}
        assign older[i*WAYS + MIDDLE - SPAN +: SPAN] = ~beaten;
{%- endif %}

        for (genvar r = MIDDLE; r <= TOP; r++) begin : upper_way
            localparam START = row_start(r) + MIDDLE - SPAN;

            wire [SPAN-1:0] part = state[START +: SPAN];
            assign newer[(r-MIDDLE)*SPAN +: SPAN] = part & {SPAN{!locked[r]}};
{%- if w.wants_fast_mask() %}
            assign older[i*WAYS + r] = &(part | locked[MIDDLE-SPAN +: SPAN]);
{%- endif %}
        end

        function [SPAN-1:0] in_any_row(input [ROWS*SPAN-1:0] all_rows);
            in_any_row = {SPAN{1'b0}};
            for (int k = 0; k < ROWS; k++) in_any_row = in_any_row | all_rows[k*SPAN +: SPAN];
        endfunction
{%- endcall %}
{% endblock %}

{% block update %}
// A touch clears its row, and sets its bit in the rows above.
wire [WAYS-2:0] set_bits = touched_mask[WAYS-2:0]{% if !w.wants_fast_mask() %} & {WAYS-1{!folded_rst}}{% endif %};

for (genvar i = 1; i < WAYS; i++) begin : row
    localparam START = row_start(i);

    wire clear = touched_mask[i] || folded_rst;
    assign next_state[START +: i] = (state[START +: i] & {i{!clear}}) | set_bits[i-1:0];
end
{% endblock %}

{% block functions %}
function [WAYS-1:0] at_every_level(input [WAY_BITS*WAYS-1:0] level_masks);
    at_every_level = {WAYS{1'b1}};
    for (int k = 0; k < WAY_BITS; k++) at_every_level = at_every_level & level_masks[k*WAYS +: WAYS];
endfunction
{% endblock %}
