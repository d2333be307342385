{% block declare %}
// Each way's rank is 3 less its predicted re-reference interval.
localparam RANK_BITS = 2;
localparam [RANK_BITS-1:0] AFTER_FILL = 1;
localparam [RANK_BITS-1:0] AFTER_HIT  = 3;

function [RANK_BITS-1:0] least_rank(input [STATE_BITS-1:0] ranks);
    reg [3:1] all_reach;
    integer k;
    begin
        all_reach = 3'b111;
        for (k = 0; k < WAYS; k = k + 1)
            all_reach = all_reach & {&ranks[2*k +: 2], ranks[2*k + 1], |ranks[2*k +: 2]};
        least_rank = {all_reach[2], all_reach[3] || (all_reach[1] && !all_reach[2])};
    end
endfunction
{% endblock %}

{% block choose %}
wire [WAYS-1:0] candidates = least(current, {WAYS{1'b1}});
{% endblock %}

{% block update %}
// A miss ages every way until the least rank is zero.
wire [RANK_BITS-1:0] ageing = filled ? least_rank({{ w.state }}) : 2'd0;

generate
    for (i = 0; i < WAYS; i = i + 1) begin : prediction
        assign {{ w.next }}[i*RANK_BITS +: RANK_BITS] =
            touched_mask[i] ? (filled ? AFTER_FILL : AFTER_HIT) : {{ w.state }}[i*RANK_BITS +: RANK_BITS] - ageing;
    end
endgenerate
{% endblock %}
