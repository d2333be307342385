{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/list.v" as list %}

{% block state_bits %}WAYS * WAY_BITS{% endblock %}

{% block reset %}
{{ list::reset() }}
{% endblock %}

{% block declare %}
{%- if w.target.has_free_controls() %}
// The bits from the one that is set onward. Chains take the fewest look-up tables, and in a short
// list one from each end takes fewer still.
localparam MIDDLE = WAYS <= 16 ? WAYS / 2 : WAYS - 1;

function automatic [WAYS-1:0] fn_onward(input [WAYS-1:0] fn_mask);
    integer fn_k;
    begin
        fn_onward         = fn_mask;
        fn_onward[WAYS-1] = 1'b1;
        for (fn_k = 1; fn_k < MIDDLE; fn_k = fn_k + 1)
            fn_onward[fn_k] = fn_onward[fn_k-1] || fn_mask[fn_k];
        for (fn_k = WAYS - 1; fn_k > MIDDLE; fn_k = fn_k - 1)
            fn_onward[fn_k-1] = fn_onward[fn_k] && !fn_mask[fn_k];
    end
endfunction
{%- endif %}
{% endblock %}

{% block choose %}
// The list runs from the oldest way to the newest.
{%- if w.lock %}
wire [WAYS-1:0]     movable;
wire [WAY_BITS-1:0] listed [0:WAYS-1];
wire [WAY_BITS-1:0] choice = listed[fn_first_set(movable)] & {WAY_BITS{!no_victim}};

generate
    for (i = 0; i < WAYS; i = i + 1) begin : lock_at
        assign listed[i]  = current[i*WAY_BITS +: WAY_BITS];
        assign movable[i] = !locked[listed[i]];
    end
endgenerate
{%- else %}
wire [WAY_BITS-1:0] choice = current[WAY_BITS-1:0];
{%- endif %}
{% endblock %}

{% block update %}
// From the entry that holds the touched way onward, each entry takes the one behind it.
wire [WAYS-1:0]       holds_way;
{%- if !w.target.has_free_controls() %}
wire [WAYS-1:0]       moves  = fn_carry_or(holds_way) & {WAYS{touched}};
{%- else if w.target.has_free_carry() %}
wire [WAYS-1:0]       moves;
{%- else %}
wire [WAYS-1:0]       moves  = fn_onward(holds_way) & {WAYS{touched}};
{%- endif %}
wire [STATE_BITS-1:0] behind = {touched_way, {{ w.state }}[STATE_BITS-1:WAY_BITS]};

generate
{%- if w.target.has_free_carry() %}
    if (WAYS > 8) begin : by_carry
        // Negating a one-hot number sets the bits above its own, on the carry chain.
{%- if w.compares_port %}
        wire [WAYS-2:0] found = (holds_way[WAYS-2:0] & {WAYS-1{touched && {{ w.hit }}}}) | {{ "{{" }}WAYS-2{1'b0}}, touched && !{{ w.hit }}};
{%- else %}
        wire [WAYS-2:0] found = holds_way[WAYS-2:0] & {WAYS-1{touched}};
{%- endif %}
        wire            unused_last = holds_way[WAYS-1];

        assign moves = {touched, -found};
    end else begin : by_chains
        assign moves = fn_onward(holds_way) & {WAYS{touched}};
    end
{% endif %}
    for (i = 0; i < WAYS; i = i + 1) begin : place
        wire [WAY_BITS-1:0] entry = {{ w.state }}[i*WAY_BITS +: WAY_BITS];
{% if w.target.has_free_controls() %}
{%- if w.compares_port %}
        // A miss is to the first entry, and must not stop the chain from the far end.
        assign holds_way[i] = (i == 0 && !{{ w.hit }}) || ((i <= MIDDLE || {{ w.hit }}) && entry == {{ w.way }});
{%- else %}
        assign holds_way[i] = entry == touched_way;
{%- endif %}
{%- else %}
        // The last entry may always take the touched way, so it needs no comparator.
        assign holds_way[i] = i == WAYS - 1 || {% if w.compares_port %}(i == 0 && !{{ w.hit }}) || {% endif %}entry == {{ w.sought() }};
{%- endif %}
        assign {{ w.next }}[i*WAY_BITS +: WAY_BITS] =
            {{ list::next_entry("i", "entry", "behind[i*WAY_BITS +: WAY_BITS]", "moves[i]") }};
    end
endgenerate
{% endblock %}
