{%- if !wires.is_empty() %}
// The access to log.
{%- for (declaration, value, meaning) in wires %}
{{ declaration }} = {{ value }};{% if !meaning.is_empty() %}  // {{ meaning }}{% endif %}
{%- endfor %}
{%- endif %}
