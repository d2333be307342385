{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/list.v" as list %}

{# Standard cells: every entry but the last compares. #}
{% macro for_gates() -%}
wire [WAYS-1:0] holds_way;

// The last entry may always take the touched way, so it needs no comparator.
for (genvar i = 0; i < WAYS; i++) begin : compare
    assign holds_way[i] = i == WAYS - 1 || (i == 0 && at_front) || order[i] == sought;
end

{{ list::from_match_on() }}
{%- endmacro %}

{# Look-up tables: a chain from each end. #}
{% macro by_chains() -%}
wire [WAYS-1:0] holds_way;
assign moves = chained_from_match(holds_way) & {WAYS{touched}};

// A miss is to the first entry, and must not stop the chain from the far end.
for (genvar i = 0; i < WAYS; i++) begin : compare
    assign holds_way[i] = (i == 0 && at_front) || ((i <= CHAINS_MEET || !at_front) && order[i] == sought);
end
{%- endmacro %}

{% macro by_carry() -%}
// Negating a one-hot number sets the bits above its own, on the carry chain.
wire [WAYS-2:0] found;
assign moves = {touched, -found};

for (genvar i = 0; i < WAYS - 1; i++) begin : compare
    assign found[i] = touched && (at_front ? i == 0 : order[i] == sought);
end
{%- endmacro %}

{% block about %}
The state is the way numbers in order of use, oldest first. A touch moves its way to the end, and those
behind it close up. With 4 ways:

  after reset     0 1 2 3
  a hit on way 2  0 1 3 2
  a miss          1 3 2 0    way 0 was the victim, and way 1 is now
{% endblock %}

{% block state_bits %}WAYS * WAY_BITS{% endblock %}

{% block constants %}
{{ list::constants() }}
{% endblock %}

{% block choose %}
localparam CHAINS_MEET = WAYS <= 16 ? WAYS / 2 : WAYS - 1;
{% if w.lock %}
// The victim is the first entry whose way is not locked.
wire [WAYS-1:0] movable;
wire [WAY_BITS-1:0] listed [0:WAYS-1];
wire [WAY_BITS-1:0] choice = listed[lowest_way(movable)] & {WAY_BITS{!no_victim}};

for (genvar i = 0; i < WAYS; i++) begin : lock_at
    assign listed[i] = state[i*WAY_BITS +: WAY_BITS];
    assign movable[i] = !locked[listed[i]];
end
{%- else %}
// The victim is the first entry.
wire [WAY_BITS-1:0] choice = state[WAY_BITS-1:0];
{%- endif %}
{% endblock %}

{% block newest %}
wire is_newest = state[STATE_BITS-WAY_BITS +: WAY_BITS] == way_number;
{% endblock %}

{% block update %}
// From the entry that holds the touched way onward, each entry takes the one behind it.
wire [WAY_BITS-1:0] order [0:WAYS];  // the entries, and then the touched way
wire [WAYS-1:0] moves;
assign order[WAYS] = touched_way;

for (genvar i = 0; i < WAYS; i++) begin : place
    assign order[i] = state[i*WAY_BITS +: WAY_BITS];
    assign next_state[i*WAY_BITS +: WAY_BITS] = {{ list::next_entry("i", "order[i]", "order[i+1]", "moves[i]") }};
end

{% if w.target.has_free_carry() -%}
if (WAYS > 8) begin : by_carry
{{ by_carry() }}
end else begin : by_chains
{{ by_chains() }}
end
{%- else if w.target.has_free_controls() -%}
{{ by_chains() }}
{%- else -%}
{{ for_gates() }}
{%- endif %}
{% endblock %}

{% block functions %}
{{ list::functions() }}

// The bits from the one that is set onward. Chains take the fewest look-up tables, and in a short
// list one from each end takes fewer still.
function [WAYS-1:0] chained_from_match(input [WAYS-1:0] marked_places);
    chained_from_match = marked_places;
    chained_from_match[WAYS-1] = 1'b1;
    for (int k = 1; k < CHAINS_MEET; k++) chained_from_match[k] = chained_from_match[k-1] || marked_places[k];
    for (int k = WAYS - 1; k > CHAINS_MEET; k--) chained_from_match[k-1] = chained_from_match[k] && !marked_places[k];
endfunction
{% endblock %}
