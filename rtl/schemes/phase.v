{% block declare %}
localparam COLUMNS    = {{ c.0.columns }};
localparam COUNT_BITS = {{ c.count_bits() }};
localparam [COUNT_BITS-1:0] QUOTA = {{ c.quota() }};  // ways in one phase

// The bits that every row has.
function [COLUMNS-1:0] in_every_row(input [WAYS*COLUMNS-1:0] rows);
    integer k;
    begin
        in_every_row = {COLUMNS{1'b1}};
        for (k = 0; k < WAYS; k = k + 1)
            in_every_row = in_every_row & rows[k*COLUMNS +: COLUMNS];
    end
endfunction
{% endblock %}

{% block choose %}
// A row's ones are at its low end, so the AND of all rows is the one with the fewest.
wire [COLUMNS-1:0] shortest = in_every_row(current[WAYS*COLUMNS-1:0]);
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
wire                  new_phase = joins && count == QUOTA;

assign {{ w.next }}[WAYS*COLUMNS +: COUNT_BITS] = !joins ? count : new_phase ? 1 : count + 1'b1;

generate
    for (i = 0; i < WAYS; i = i + 1) begin : row
        wire [COLUMNS-1:0] ones = {{ w.state }}[i*COLUMNS +: COLUMNS];
        assign in_phase[i] = ones[COLUMNS-1];
        assign {{ w.next }}[i*COLUMNS +: COLUMNS] = (new_phase ? ones >> 1 : ones) | {COLUMNS{touched_mask[i]}};
    end
endgenerate
{% endblock %}
