{%- if !inputs.is_empty() %}
// The {{ part }} does not need all of these.
wire unused_by_{{ part }} = &{1'b0, {{ inputs|join(", ") }}};
{%- endif %}
