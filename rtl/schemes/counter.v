{% block declare %}
localparam RANK_BITS  = WAY_BITS;
localparam [STATE_BITS-1:0] RESET_STATE = counting_up(WAYS);

// The rank of the one way in `mask`. With no way it is all ones, which no rank is above.
function [RANK_BITS-1:0] rank_of(input [STATE_BITS-1:0] ranks, input [WAYS-1:0] mask);
    integer k;
    begin
        rank_of = {RANK_BITS{1'b1}};
        for (k = 0; k < WAYS; k = k + 1)
            rank_of = rank_of & (ranks[k*RANK_BITS +: RANK_BITS] | ~{RANK_BITS{mask[k]}});
    end
endfunction

// As `>`, but a carry chain is smaller than what synthesis builds for so few bits.
function exceeds(input [RANK_BITS-1:0] left, right);
    integer k;
    begin
        exceeds = 1'b0;
        for (k = 0; k < RANK_BITS; k = k + 1)
            exceeds = (left[k] & ~right[k]) | ((left[k] | ~right[k]) & exceeds);
    end
endfunction

// One less if `steps`. Rank 0 never steps, so the top bit can only fall.
function [RANK_BITS-1:0] stepped_down(input [RANK_BITS-1:0] value, input steps);
    reg low_bits_zero;
    integer k;
    begin
        stepped_down  = value;
        low_bits_zero = 1'b1;
        for (k = 0; k < RANK_BITS; k = k + 1) begin
            stepped_down[k] = k < RANK_BITS - 1 ? value[k] ^ (steps && low_bits_zero)
                                                : value[k] && !(steps && low_bits_zero);
            low_bits_zero   = low_bits_zero && !value[k];
        end
    end
endfunction
{% endblock %}

{% block choose %}
// Each way holds its rank: 0 for the oldest, and LAST_WAY for the newest.
{%- if w.lock %}
wire [WAYS-1:0] choice_mask = least(current, ~locked);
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
wire [RANK_BITS-1:0] touched_rank = rank_of({{ w.state }}, touched_mask);

generate
    for (i = 0; i < WAYS; i = i + 1) begin : each_way
        wire [RANK_BITS-1:0] rank = {{ w.state }}[i*RANK_BITS +: RANK_BITS];
        assign {{ w.next }}[i*RANK_BITS +: RANK_BITS] =
            touched_mask[i] ? LAST_WAY : stepped_down(rank, exceeds(rank, touched_rank));
    end
endgenerate
{% endblock %}
