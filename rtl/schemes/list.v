{# What the schemes that keep a list of way numbers share. #}

{% macro constants() %}
{%- if w.may_fold_reset %}
localparam [STATE_BITS-1:0] INVERTED = counting_up(WAYS);  // the reset state
{%- else %}
localparam [STATE_BITS-1:0] RESET_STATE = counting_up(WAYS);
{%- endif %}
{%- endmacro %}

{# The next value of the entry at `place`. #}
{% macro next_entry(place, own, behind, moves) %}
{%- if w.may_fold_reset -%}
next_entry({{ own }}, {{ behind }}, {{ moves }}, rst, WAY_BITS'({{ place }}))
{%- else -%}
{{ moves }} ? {{ behind }} : {{ own }}
{%- endif -%}
{% endmacro %}

{% macro functions() %}
// A multiplexer that also resets: with both its sides turned off, it gives the entry's reset value.
function [WAY_BITS-1:0] next_entry(
    input [WAY_BITS-1:0] own_entry, input [WAY_BITS-1:0] entry_behind,
    input entry_moves, input entry_resets, input [WAY_BITS-1:0] reset_entry
);
    next_entry = reset_entry ^ (((own_entry ^ reset_entry) & {WAY_BITS{!entry_moves && !entry_resets}}) |
                                ((entry_behind ^ reset_entry) & {WAY_BITS{entry_moves && !entry_resets}}));
endfunction
{%- endmacro %}

{# From `holds_way` to `moves`. #}
{% macro from_match_on() -%}
if (WAYS <= 5) begin : short_list
    for (genvar i = 0; i < WAYS; i++) begin : from_match_on
        assign moves[i] = (|holds_way[i:0]) && touched;
    end
end else begin : long_list
    assign moves = from_here_on(holds_way) & {WAYS{touched}};
end
{%- endmacro %}
