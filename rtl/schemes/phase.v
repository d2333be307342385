{% extends "rtl/scheme.v" %}

{% block about %}
A touch fills its way's row with ones. Once a quota of ways has been touched, the next starts a new
phase, and every row loses a one. With 4 ways and 2 columns, after hits on ways 2, 0 and 3:

  way   0   1   2   3
  row  01  00  01  11    the victim is way 1, the lowest with the fewest ones
{% endblock %}

{% block sizes %}
localparam COLUMNS = {% if let Some(columns) = w.columns %}{{ columns }}{% else %}WAYS < 16 ? WAYS : 16{% endif %};
localparam QUOTA = (WAYS + COLUMNS - 1) / COLUMNS;  // ways in one phase
localparam COUNT_BITS = $clog2(QUOTA + 1);
{% endblock %}

{% block state_bits %}WAYS * COLUMNS + COUNT_BITS{% endblock %}

{% block choose %}
// A row's ones are at its low end, so the AND of all rows is the one with the fewest.
wire [COLUMNS-1:0] shortest = in_every_row(state[WAYS*COLUMNS-1:0]);
wire [WAYS-1:0] candidates;

for (genvar i = 0; i < WAYS; i++) begin : short_row
    assign candidates[i] = !(|(state[i*COLUMNS +: COLUMNS] & ~shortest));
end
{% endblock %}

{% block update %}
localparam [COUNT_BITS-1:0] FIRST_COUNT = 1;

// A way that joins a full phase starts the next one, and then every row loses a one.
wire [WAYS-1:0] in_phase;
wire [COUNT_BITS-1:0] count = state[WAYS*COLUMNS +: COUNT_BITS];
wire joins = |(touched_mask & ~in_phase);
wire new_phase = joins && count == COUNT_BITS'(QUOTA);
assign next_state[WAYS*COLUMNS +: COUNT_BITS] = !joins ? count : new_phase ? FIRST_COUNT : count + 1'b1;

for (genvar i = 0; i < WAYS; i++) begin : row
    wire [COLUMNS-1:0] ones = state[i*COLUMNS +: COLUMNS];
    wire [COLUMNS-1:0] aged = new_phase ? ones >> 1 : ones;
    assign in_phase[i] = ones[COLUMNS-1];
    assign next_state[i*COLUMNS +: COLUMNS] = aged | {COLUMNS{touched_mask[i]}};
end
{% endblock %}

{% block functions %}
// The bits that every row has.
function [COLUMNS-1:0] in_every_row(input [WAYS*COLUMNS-1:0] all_rows);
    in_every_row = {COLUMNS{1'b1}};
    for (int k = 0; k < WAYS; k++) in_every_row = in_every_row & all_rows[k*COLUMNS +: COLUMNS];
endfunction
{% endblock %}
