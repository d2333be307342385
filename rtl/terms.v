{# Phrases that several templates use. #}

{% macro is_set(number) -%}
(SETS == 2 ** SET_BITS || {{ number }} <= LAST_SET)
{%- endmacro %}

{# Registers that load only on `enable` are clocked by `NAME_clk`, and test `NAME_load`. Either
   that is `enable`, or a gate has done its work. `wake` also opens the gate. #}
{% macro load_when(name, enable, clock = "clk", wake = "1'b0") -%}
{% if u.options.has_clock_gates() && enable != "1'b1" -%}
wire {{ name }}_enable = {{ wake }} || {{ enable }};
wire {{ name }}_clk;
wire {{ name }}_load = 1'b1;
clock_gate {{ name }}_gate (.clk({{ clock }}), .enable({{ name }}_enable), .test_enable(test_enable), .gated_clk({{ name }}_clk));
{%- else -%}
wire {{ name }}_clk = {{ clock }};
wire {{ name }}_load = {{ enable }};
{%- endif %}
{%- endmacro %}

{# A stored word, which may never have been written if nothing is ever cleared. #}
{% macro stored(word) -%}
{% if u.unit.never_clears() %}any_value_for_x({{ word }}){% else %}{{ word }}{% endif %}
{%- endmacro %}
