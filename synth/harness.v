// The unit between registers, so that every path through it is timed.
module {{ design.harness() }} (
    input clk
{%- for port in design.inputs %},
    input [{{ port.bits - 1 }}:0] {{ port.name }}
{%- endfor %}
{%- for port in design.outputs %},
    output reg [{{ port.bits - 1 }}:0] {{ port.name }}
{%- endfor %}
);
{%- for port in design.inputs %}
  reg [{{ port.bits - 1 }}:0] {{ port.name }}_q;
{%- endfor %}
{%- for port in design.outputs %}
  wire [{{ port.bits - 1 }}:0] {{ port.name }}_d;
{%- endfor %}

  always @(posedge clk)
    { {%- for port in design.inputs %}{{ port.name }}_q, {% endfor %}
      {%- for port in design.outputs %}{{ port.name }}{% if !loop.last %}, {% endif %}{% endfor -%} } <=
    { {%- for port in design.inputs %}{{ port.name }}, {% endfor %}
      {%- for port in design.outputs %}{{ port.name }}_d{% if !loop.last %}, {% endif %}{% endfor -%} };

{% include "synth/instance.v" %}
endmodule

