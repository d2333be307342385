{# Phrases that several parts of the wrapper use. #}

{# What wakes a flip-flop that has a reset, and the test of that reset. #}
{% macro edges() -%}
posedge clk
{%- match u.options.reset %}
{%- when Reset::AsyncHigh %} or posedge rst
{%- when Reset::AsyncLow %} or negedge rst_n
{%- else %}
{%- endmatch %}
{%- endmacro %}
{% macro in_reset() %}{% if u.options.reset == Reset::AsyncLow %}!rst_n{% else %}rst{% endif %}{% endmacro %}

{# Whether a number names a set, or a way. #}
{% macro is_set(number) -%}
{% if u.options.parameters %}(SETS == 2 ** SET_BITS || {{ number }} <= LAST_SET){% else %}{{ number }} <= LAST_SET{% endif %}
{%- endmacro %}
{% macro is_way(number) -%}
{% if u.options.parameters %}(WAYS == 2 ** WAY_BITS || {{ number }} <= LAST_WAY){% else %}{{ number }} <= LAST_WAY{% endif %}
{%- endmacro %}

{# Goes before the stored state of `set_index`. #}
{% macro unless_empty() %}{% if u.unit.is_lazy() %}&empty ? RESET_STATE : {% endif %}{% endmacro %}
