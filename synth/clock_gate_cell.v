// Maps a clock gate to the library's cell.
module {{ self::GATE }} (input clk, input enable, output gated_clk);
  \{{ gate.cell }} _TECHMAP_REPLACE_ (
      .\{{ gate.clock }} (clk),
      .\{{ gate.enable }} (enable)
{%- if let Some(test) = gate.test %},
      .\{{ test }} (1'b0)
{%- endif %}
{%- if gate.is_stand_in %}
  );
  // The library has none. The flip-flop times the enable, and this netlist serves only for timing.
  assign gated_clk = clk;
{%- else %},
      .\{{ gate.output }} (gated_clk)
  );
{%- endif %}
endmodule
