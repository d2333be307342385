{%- for parameter in overrides -%}
{% if loop.first %}#({% endif %}.{{ parameter.name }}({{ parameter.value }}){% if loop.last %}) {% else %}, {% endif %}
{%- endfor -%}
