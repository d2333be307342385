{% extends "rtl/scheme.v" %}

{% block about %}
Each way has a row, and shares a column with others. A touch sets its row and clears its column. With
4 ways and 2 columns, after hits on ways 2 and 0:

  way   0   1   2   3
  row  10  00  10  00    the victim is way 1, the lowest zero row after one that is not zero
{% endblock %}

{% block sizes %}
localparam COLUMNS = {% if let Some(columns) = w.columns %}{{ columns }}{% else %}WAYS < 16 ? WAYS : 16{% endif %};
{% endblock %}

{% block state_bits %}WAYS * COLUMNS{% endblock %}

{% block choose %}
// The victim starts a run of zero rows. If no row does, it is way 0.
wire [WAYS-1:0] is_zero;
wire [WAYS-1:0] starts_run = is_zero & ~{is_zero[WAYS-2:0], is_zero[WAYS-1]};
wire [WAYS-1:0] candidates = {starts_run[WAYS-1:1], starts_run[0] || !(|starts_run)};

for (genvar i = 0; i < WAYS; i++) begin : zero_row
    assign is_zero[i] = !(|state[i*COLUMNS +: COLUMNS]);
end
{% endblock %}

{% block update %}
// A touch sets its row, then clears the column that it shares.
wire [COLUMNS-1:0] clear = columns_of_ways(touched_mask) | {COLUMNS{folded_rst}};

for (genvar i = 0; i < WAYS; i++) begin : row
    assign next_state[i*COLUMNS +: COLUMNS] = (state[i*COLUMNS +: COLUMNS] | {COLUMNS{touched_mask[i]}}) & ~clear;
end
{% endblock %}

{% block functions %}
// The columns that these ways map to.
function [COLUMNS-1:0] columns_of_ways(input [WAYS-1:0] among_ways);
    columns_of_ways = {COLUMNS{1'b0}};
    for (int k = 0; k < WAYS; k++) columns_of_ways[k % COLUMNS] = columns_of_ways[k % COLUMNS] || among_ways[k];
endfunction
{% endblock %}
