`ifndef REGISTERS_SVH
`define REGISTERS_SVH
`define REGISTER(q, d) \
  always_ff @(posedge clk_i or negedge rst_ni) \
    if (!rst_ni) q <= '0; \
    else q <= d;
`endif
