{% extends "rtl/scheme.v" %}

{% block sizes %}
localparam RANK_BITS  = WAY_BITS;
{% endblock %}

{% block state_bits %}WAYS * RANK_BITS{% endblock %}

{% block reset %}
localparam [STATE_BITS-1:0] RESET_STATE = fn_counting_up(WAYS);
{% endblock %}

{% block declare %}
// The rank of the one way in the mask. With no way it is all ones, which no rank is above.
function automatic [RANK_BITS-1:0] fn_rank_of(input [STATE_BITS-1:0] fn_ranks, input [WAYS-1:0] fn_mask);
    integer fn_k;
    begin
        fn_rank_of = {RANK_BITS{1'b1}};
        for (fn_k = 0; fn_k < WAYS; fn_k = fn_k + 1)
            fn_rank_of = fn_rank_of & (fn_ranks[fn_k*RANK_BITS +: RANK_BITS] | ~{RANK_BITS{fn_mask[fn_k]}});
    end
endfunction

// As `>`, but a carry chain is smaller than what synthesis builds for so few bits.
function automatic fn_exceeds(input [RANK_BITS-1:0] fn_left, fn_right);
    integer fn_k;
    begin
        fn_exceeds = 1'b0;
        for (fn_k = 0; fn_k < RANK_BITS; fn_k = fn_k + 1)
            fn_exceeds = (fn_left[fn_k] & ~fn_right[fn_k]) | ((fn_left[fn_k] | ~fn_right[fn_k]) & fn_exceeds);
    end
endfunction

// One less if it steps. Rank 0 never steps, so the top bit can only fall.
function automatic [RANK_BITS-1:0] fn_stepped_down(input [RANK_BITS-1:0] fn_rank, input fn_steps);
    reg fn_low_zero;
    integer fn_k;
    begin
        fn_stepped_down = fn_rank;
        fn_low_zero     = 1'b1;
        for (fn_k = 0; fn_k < RANK_BITS; fn_k = fn_k + 1) begin
            fn_stepped_down[fn_k] = fn_k < RANK_BITS - 1 ? fn_rank[fn_k] ^ (fn_steps && fn_low_zero)
                                                         : fn_rank[fn_k] && !(fn_steps && fn_low_zero);
            fn_low_zero = fn_low_zero && !fn_rank[fn_k];
        end
    end
endfunction
{% endblock %}

{% block choose %}
// Each way holds its rank: 0 for the oldest, and LAST_WAY for the newest.
{%- if w.lock %}
wire [WAYS-1:0] choice_mask = fn_least(current, ~locked);
{%- else %}
wire [WAYS-1:0] choice_mask;

generate
    for (i = 0; i < WAYS; i = i + 1) begin : zero_rank
        assign choice_mask[i] = ~|current[i*RANK_BITS +: RANK_BITS];
    end
endgenerate
{%- endif %}
{% endblock %}

{% block update %}
// The touched way takes the top rank, and those that were above it step down.
wire [RANK_BITS-1:0] touched_rank = fn_rank_of({{ w.state }}, touched_mask);

generate
    for (i = 0; i < WAYS; i = i + 1) begin : each_way
        wire [RANK_BITS-1:0] rank = {{ w.state }}[i*RANK_BITS +: RANK_BITS];
        assign {{ w.next }}[i*RANK_BITS +: RANK_BITS] =
            touched_mask[i] ? LAST_WAY : fn_stepped_down(rank, fn_exceeds(rank, touched_rank));
    end
endgenerate
{% endblock %}
