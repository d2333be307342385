// The unit between registers, so that every path through it is timed.
module {{ design.harness() }} (
    input clk
{%- for port in design.inputs %},
    input [{{ port.bits - 1 }}:0] {{ port.name }}
{%- endfor %}
{%- for port in design.outputs %},
    output reg [{{ port.bits - 1 }}:0] {{ port.name }}
{%- if with_power %},
    output [{{ port.bits - 1 }}:0] unit_{{ port.name }}
{%- endif %}
{%- endfor %}
);
{%- for port in design.inputs %}
  reg [{{ port.bits - 1 }}:0] {{ port.name }}_q;
{%- endfor %}
{%- for port in design.outputs %}
  wire [{{ port.bits - 1 }}:0] {{ port.name }}_d;
{%- if with_power %}
  assign unit_{{ port.name }} = {{ port.name }}_d;
{%- endif %}
{%- endfor %}

  always @(posedge clk)
    { {%- for port in design.inputs if port.name != "set_index" %}{{ port.name }}_q, {% endfor %}
      {%- for port in design.outputs %}{{ port.name }}{% if !loop.last %}, {% endif %}{% endfor -%} } <=
    { {%- for port in design.inputs if port.name != "set_index" %}{{ port.name }}, {% endfor %}
      {%- for port in design.outputs %}{{ port.name }}_d{% if !loop.last %}, {% endif %}{% endfor -%} };
{%- for port in design.inputs if port.name == "set_index" %}

  // The mapper's result follows the order of the registers, and the benchmark has this one last.
  always @(posedge clk) set_index_q <= set_index;
{%- endfor %}

{% include "synth/instance.v" %}
endmodule

