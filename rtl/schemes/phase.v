{% extends "rtl/scheme.v" %}

{% block sizes %}
localparam COLUMNS    = {% if let Some(columns) = w.columns %}{{ columns }}{% else %}WAYS < 16 ? WAYS : 16{% endif %};
localparam QUOTA      = (WAYS + COLUMNS - 1) / COLUMNS;  // ways in one phase
localparam COUNT_BITS = $clog2(QUOTA + 1);
{% endblock %}

{% block state_bits %}WAYS * COLUMNS + COUNT_BITS{% endblock %}

{% block declare %}
// The bits that every row has.
function automatic [COLUMNS-1:0] fn_in_every_row(input [WAYS*COLUMNS-1:0] fn_rows);
    integer fn_k;
    begin
        fn_in_every_row = {COLUMNS{1'b1}};
        for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1)
            fn_in_every_row = fn_in_every_row & fn_rows[fn_k*COLUMNS +: COLUMNS];
    end
endfunction
{% endblock %}

{% block choose %}
// A row's ones are at its low end, so the AND of all rows is the one with the fewest.
wire [COLUMNS-1:0] shortest = fn_in_every_row(current[WAYS*COLUMNS-1:0]);
wire [WAYS-1:0]    candidates;

generate
    for (i = 0; i < WAYS; i = i + 1) begin : short_row
        assign candidates[i] = ~|(current[i*COLUMNS +: COLUMNS] & ~shortest);
    end
endgenerate
{% endblock %}

{% block update %}
// A way that joins a full phase starts the next one, and then every row loses a one.
wire [WAYS-1:0]       in_phase;
wire [COUNT_BITS-1:0] count     = {{ w.state }}[WAYS*COLUMNS +: COUNT_BITS];
wire                  joins     = |(touched_mask & ~in_phase);
wire                  new_phase = joins && count == QUOTA[COUNT_BITS-1:0];

assign {{ w.next }}[WAYS*COLUMNS +: COUNT_BITS] = !joins ? count : new_phase ? 1 : count + 1'b1;

generate
    for (i = 0; i < WAYS; i = i + 1) begin : row
        wire [COLUMNS-1:0] ones = {{ w.state }}[i*COLUMNS +: COLUMNS];
        assign in_phase[i] = ones[COLUMNS-1];
        assign {{ w.next }}[i*COLUMNS +: COLUMNS] = (new_phase ? ones >> 1 : ones) | {COLUMNS{touched_mask[i]}};
    end
endgenerate
{% endblock %}
