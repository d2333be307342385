{% extends "rtl/scheme.v" %}

{% block sizes %}
localparam COLUMNS    = {% if let Some(columns) = w.columns %}{{ columns }}{% else %}WAYS < 16 ? WAYS : 16{% endif %};
{% endblock %}

{% block state_bits %}WAYS * COLUMNS{% endblock %}

{% block declare %}
// The columns that these ways map to.
function automatic [COLUMNS-1:0] fn_columns_of(input [WAYS-1:0] fn_mask);
    integer fn_k;
    begin
        fn_columns_of = 0;
        for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1)
            fn_columns_of[fn_k % COLUMNS] = fn_columns_of[fn_k % COLUMNS] | fn_mask[fn_k];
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
wire [COLUMNS-1:0] clear = fn_columns_of(touched_mask){% if w.may_fold_reset %} | {COLUMNS{rst}}{% endif %};

generate
    for (i = 0; i < WAYS; i = i + 1) begin : row
        assign {{ w.next }}[i*COLUMNS +: COLUMNS] =
            ({{ w.state }}[i*COLUMNS +: COLUMNS] | {COLUMNS{touched_mask[i]}}) & ~clear;
    end
endgenerate
{% endblock %}
