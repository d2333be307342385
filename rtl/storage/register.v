{%- import "rtl/terms.v" as terms %}

reg  [STATE_BITS-1:0] state_q;
wire [STATE_BITS-1:0] current = {{ terms::unless_empty() }}state_q{% if u.fold() == Some(Fold::Inverted) %} ^ INVERTED{% endif %};
wire [STATE_BITS-1:0] updated;
{% if u.fold().is_some() %}
// Reset is part of the logic below, where it takes fewer gates.
always @(posedge clk) state_q <= updated{% if u.fold() == Some(Fold::Inverted) %} ^ INVERTED{% endif %};
{%- else if u.unit.is_lazy() %}
always @(posedge clk)
    if (|touch) state_q <= updated;
{%- else %}
always @({{ terms::edges() }})
    if ({{ terms::in_reset() }}) state_q <= RESET_STATE;
    else state_q <= updated;
{%- endif %}
{%- if u.unit.has_ready() %}

// One state serves every set, so there is no RAM to clear.
assign ready = 1'b1;
{%- endif %}
