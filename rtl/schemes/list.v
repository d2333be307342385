{# What the schemes that keep a list of way numbers share. #}

{% macro reset() %}
{%- if w.may_fold_reset %}
// Entry i resets to i. With those bits stored inverted, every flip-flop resets to zero.
localparam [STATE_BITS-1:0] INVERTED = fn_counting_up(WAYS);
{%- else %}
localparam [STATE_BITS-1:0] RESET_STATE = fn_counting_up(WAYS);
{%- endif %}
{%- endmacro %}

{# The next value of the entry at `place`. #}
{% macro next_entry(place, own, behind, moves) %}
{%- if w.may_fold_reset -%}
fn_next_entry({{ own }}, {{ behind }}, {{ place }}, {{ moves }}, rst)
{%- else -%}
{{ moves }} ? {{ behind }} : {{ own }}
{%- endif -%}
{% endmacro %}
