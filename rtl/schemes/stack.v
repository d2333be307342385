{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/list.v" as list %}

{% block state_bits %}WAYS * WAY_BITS{% endblock %}

{% block reset %}
{{ list::reset() }}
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
wire [WAYS-1:0]       moves  = fn_carry_or(holds_way) & {WAYS{touched}};
wire [STATE_BITS-1:0] behind = {touched_way, {{ w.state }}[STATE_BITS-1:WAY_BITS]};

generate
    for (i = 0; i < WAYS; i = i + 1) begin : place
        wire [WAY_BITS-1:0] entry = {{ w.state }}[i*WAY_BITS +: WAY_BITS];

        // The last entry may always take the touched way, so it needs no comparator.
        assign holds_way[i] = i == WAYS - 1 || {% if w.compares_port %}(i == 0 && !hit) || {% endif %}entry == {{ list::sought() }};
        assign {{ w.next }}[i*WAY_BITS +: WAY_BITS] =
            {{ list::next_entry("i", "entry", "behind[i*WAY_BITS +: WAY_BITS]", "moves[i]") }};
    end
endgenerate
{% endblock %}
