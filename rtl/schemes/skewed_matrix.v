{% block declare %}
localparam COLUMNS = {{ c.0.columns }};

// The columns that these ways map to.
function [COLUMNS-1:0] columns_of(input [WAYS-1:0] mask);
    integer k;
    begin
        columns_of = 0;
        for (k = 0; k < WAYS; k = k + 1)
            columns_of[k % COLUMNS] = columns_of[k % COLUMNS] | mask[k];
    end
endfunction
{% endblock %}

{% block choose %}
// The victim starts a run of zero rows. If no row does, it is way 0.
wire [WAYS-1:0] is_zero;
wire [WAYS-1:0] starts_run = is_zero & ~{is_zero[WAYS-2:0], is_zero[WAYS-1]};
wire [WAYS-1:0] candidates = {starts_run[WAYS-1:1], starts_run[0] || ~|starts_run};

generate
    for (i = 0; i < WAYS; i = i + 1) begin : zero_row
        assign is_zero[i] = ~|current[i*COLUMNS +: COLUMNS];
    end
endgenerate
{% endblock %}

{% block update %}
// A touch sets its row, then clears the column that it shares.
wire [COLUMNS-1:0] clear = columns_of(touched_mask){% if w.may_fold_reset %} | {COLUMNS{rst}}{% endif %};

generate
    for (i = 0; i < WAYS; i = i + 1) begin : row
        assign {{ w.next }}[i*COLUMNS +: COLUMNS] =
            ({{ w.state }}[i*COLUMNS +: COLUMNS] | {COLUMNS{touched_mask[i]}}) & ~clear;
    end
endgenerate
{% endblock %}
