// Every clock gate is this black box until the logic is mapped.
(* blackbox *)
module {{ self::GATE }} (input clk, input enable, output gated_clk);
endmodule
{%- if let Some(module) = design.clock_gate %}

// In place of the unit's own gate. Scan is off.
module {{ module }} (input clk, input enable, input test_enable, output gated_clk);
  {{ self::GATE }} gate (.clk(clk), .enable(enable), .gated_clk(gated_clk));
endmodule
{%- endif %}
