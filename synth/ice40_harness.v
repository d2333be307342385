// The mapped unit between registers. Its inputs come from a shift register and its outputs
// end in flip-flops, so two pins serve a unit of any width.
module {{ design.harness() }} (
    input clk,
    input serial
);
  wire chain_0 = serial;
{% for port in design.inputs %}
  wire [{{ port.bits - 1 }}:0] {{ port.name }}_q;
  wire [{{ port.bits }}:0] {{ port.name }}_chain = { {{- port.name }}_q, chain_{{ loop.index0 }}};
  wire chain_{{ loop.index }} = {{ port.name }}_q[{{ port.bits - 1 }}];
  SB_DFF {{ port.name }}_register[{{ port.bits - 1 }}:0] (.C(clk), .D({{ port.name }}_chain[{{ port.bits - 1 }}:0]), .Q({{ port.name }}_q));
{% endfor %}
{%- for port in design.outputs %}
  wire [{{ port.bits - 1 }}:0] {{ port.name }}_d, {{ port.name }};
  SB_DFF {{ port.name }}_register[{{ port.bits - 1 }}:0] (.C(clk), .D({{ port.name }}_d), .Q({{ port.name }}));
{% endfor %}
{% include "synth/instance.v" %}
endmodule

