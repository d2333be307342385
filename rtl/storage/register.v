reg  [STATE_BITS-1:0] state_q;
wire [STATE_BITS-1:0] current = state_q{% if fold == Some(Fold::Inverted) %} ^ INVERTED{% endif %};
wire [STATE_BITS-1:0] updated;
{% if fold.is_some() %}
// Reset is part of the logic below, where it takes fewer gates.
always @(posedge clk) state_q <= updated{% if fold == Some(Fold::Inverted) %} ^ INVERTED{% endif %};
{%- else %}
always @(posedge clk) state_q <= rst ? RESET_STATE : updated;
{%- endif %}
