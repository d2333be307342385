// The unit between registers, with a pin for each bit of its ports. The registers are primitives,
// so that Yosys moves nothing into or out of them.
module {{ design.harness() }} (
    input clk
{%- for port in design.inputs %},
    input [{{ port.bits - 1 }}:0] {{ port.name }}
{%- endfor %}
{%- for port in design.outputs %},
    output [{{ port.bits - 1 }}:0] {{ port.name }}
{%- endfor %}
);
{%- for port in design.inputs %}
  wire [{{ port.bits - 1 }}:0] {{ port.name }}_q;
{%- endfor %}
{%- for port in design.outputs %}
  wire [{{ port.bits - 1 }}:0] {{ port.name }}_d;
{%- endfor %}

  SB_DFF border[{{ design.port_bits() }}:1] (
      .C(clk),
      .D({ {%- for port in design.inputs %}{{ port.name }}, {% endfor %}
           {%- for port in design.outputs %}{{ port.name }}_d{% if !loop.last %}, {% endif %}{% endfor -%} }),
      .Q({ {%- for port in design.inputs %}{{ port.name }}_q, {% endfor %}
           {%- for port in design.outputs %}{{ port.name }}{% if !loop.last %}, {% endif %}{% endfor -%} })
  );

{% include "synth/instance.v" %}
endmodule

