{% extends "rtl/scheme.v" %}

{% block sizes %}
localparam RANK_BITS  = 2;
{% endblock %}

{% block state_bits %}WAYS * RANK_BITS{% endblock %}

{% block declare %}
// Each way's rank is 3 less its predicted re-reference interval.
localparam [RANK_BITS-1:0] AFTER_FILL = 1;
localparam [RANK_BITS-1:0] AFTER_HIT  = 3;

// The least rank of the ways given.
function automatic [RANK_BITS-1:0] fn_least_rank(input [STATE_BITS-1:0] fn_ranks, input [WAYS-1:0] fn_among);
    reg [RANK_BITS-1:0] fn_rank;
    reg [3:1]           fn_all_reach;
    integer fn_k;
    begin
        fn_all_reach = 3'b111;
        for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1) begin
            fn_rank      = fn_ranks[fn_k*RANK_BITS +: RANK_BITS] | {RANK_BITS{!fn_among[fn_k]}};
            fn_all_reach = fn_all_reach & {&fn_rank, fn_rank[1], |fn_rank};
        end
        fn_least_rank = {fn_all_reach[2], fn_all_reach[3] || (fn_all_reach[1] && !fn_all_reach[2])};
    end
endfunction
{% endblock %}

{% block choose %}
wire [WAYS-1:0] candidates = fn_least(current, {% if w.lock %}~locked{% else %}{WAYS{1'b1}}{% endif %});
{% endblock %}

{% block update %}
// A miss ages every way until the least rank{% if w.update_sees_locks %} of the unlocked ways{% endif %} is zero.
wire [RANK_BITS-1:0] ageing = filled ? fn_least_rank({{ w.state }}, {% if w.update_sees_locks %}~locked{% else %}{WAYS{1'b1}}{% endif %}) : 2'd0;

generate
    for (i = 0; i < WAYS; i = i + 1) begin : prediction
        wire [RANK_BITS-1:0] rank = {{ w.state }}[i*RANK_BITS +: RANK_BITS];
        wire [RANK_BITS-1:0] aged = {% if w.update_sees_locks %}rank < ageing ? 2'd0 : {% endif %}rank - ageing;
        assign {{ w.next }}[i*RANK_BITS +: RANK_BITS] = touched_mask[i] ? (filled ? AFTER_FILL : AFTER_HIT) : aged;
    end
endgenerate
{% endblock %}
