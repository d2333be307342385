{%- if !names.is_empty() %}
genvar {{ names|join(", ") }};
{%- endif %}
