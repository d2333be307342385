{% extends "rtl/scheme.v" %}

{% block state_bits %}WAYS * (WAY_BITS + 1){% endblock %}

{% block reset %}
localparam [STATE_BITS-1:0] RESET_STATE = fn_counting_up(WAYS);
{% endblock %}

{% block declare %}
localparam POOL   = {% if let Some(pool) = w.pool %}{{ pool }}{% else %}(WAYS + 3) / 4{% endif %};
localparam COSTLY = WAYS * WAY_BITS;  // where the costly bits start, one for each place in the list

// The first of the pool that is not costly, or else the first.
function automatic [WAY_BITS-1:0] fn_first_cheap(input [POOL*WAY_BITS-1:0] fn_pool, input [POOL-1:0] fn_costly);
    integer fn_k;
    begin
        fn_first_cheap = fn_pool[WAY_BITS-1:0];
        for (fn_k = POOL - 1; fn_k >= 0; fn_k = fn_k - 1)
            fn_first_cheap = fn_costly[fn_k] ? fn_first_cheap : fn_pool[fn_k*WAY_BITS +: WAY_BITS];
    end
endfunction
{% endblock %}

{% block choose %}
// The list runs from the oldest way to the newest.
wire [WAY_BITS-1:0] choice = fn_first_cheap(current[POOL*WAY_BITS-1:0], current[COSTLY +: POOL]);
{% endblock %}

{% block update %}
// From the entry that holds the touched way onward, each entry takes the one behind it.
// A costly bit moves with its way.
wire [WAYS-1:0]   holds_way;
wire [WAYS-1:0]   moves      = fn_carry_or(holds_way) & {WAYS{touched}};
wire [COSTLY-1:0] behind     = {touched_way, {{ w.state }}[COSTLY-1:WAY_BITS]};
wire [WAYS-1:0]   is_costly  = {{ w.state }}[COSTLY +: WAYS];
wire              new_costly = filled ? costly : |(is_costly & holds_way);

assign {{ w.next }}[COSTLY +: WAYS] = (moves & {new_costly, is_costly[WAYS-1:1]}) | (~moves & is_costly);

generate
    for (i = 0; i < WAYS; i = i + 1) begin : place
        wire [WAY_BITS-1:0] entry = {{ w.state }}[i*WAY_BITS +: WAY_BITS];
        assign holds_way[i] = entry == touched_way;
        assign {{ w.next }}[i*WAY_BITS +: WAY_BITS] = moves[i] ? behind[i*WAY_BITS +: WAY_BITS] : entry;
    end
endgenerate
{% endblock %}
