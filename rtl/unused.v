{%- let inputs = u.unused_inputs() %}
{%- if !inputs.is_empty() %}
// This scheme has no use for these inputs.
wire unused_inputs = &{1'b0, {{ inputs|join(", ") }}};
{%- endif %}
