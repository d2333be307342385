{% block declare %}
localparam POOL   = {{ c.0.pool }};
localparam COSTLY = WAYS * WAY_BITS;  // where the costly bits start, one for each place in the list
localparam [STATE_BITS-1:0] RESET_STATE = counting_up(WAYS);

// The first of the pool that is not costly, or else the first.
function [WAY_BITS-1:0] first_cheap(input [POOL*WAY_BITS-1:0] pool, input [POOL-1:0] spared);
    integer k;
    begin
        first_cheap = pool[WAY_BITS-1:0];
        for (k = POOL - 1; k >= 0; k = k - 1)
            first_cheap = spared[k] ? first_cheap : pool[k*WAY_BITS +: WAY_BITS];
    end
endfunction
{% endblock %}

{% block choose %}
// The list runs from the oldest way to the newest.
wire [WAY_BITS-1:0] choice = first_cheap(current[POOL*WAY_BITS-1:0], current[COSTLY +: POOL]);
{% endblock %}

{% block update %}
// From the entry that holds the touched way onward, each entry takes the one behind it.
// A costly bit moves with its way.
wire [WAYS-1:0]   holds_way;
wire [WAYS-1:0]   moves      = carry_or(holds_way) & {WAYS{touched}};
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
