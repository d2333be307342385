// True LRU in another project's style: a package, an include, a parameter, an asynchronous
// active-low reset, no `hit`, and the highest unused way first.
`include "registers.svh"

module age_lru
  import lru_pkg::*;
#(
    parameter int NumWays = 16,
    localparam int Bits = index_bits(NumWays)
) (
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            flush_i,
    input  logic            update_i,
    input  logic [Bits-1:0] used_way_i,
    output logic [Bits-1:0] lru_way_o
);
  entry_t [NumWays-1:0] entries_q, entries_d;
  `REGISTER(entries_q, entries_d)

  always_comb begin
    entries_d = entries_q;
    for (int used = 0; used < NumWays; used++) begin
      if (update_i && used_way_i == used) begin
        for (int way = 0; way < NumWays; way++) begin
          if (entries_q[way].used && (!entries_q[used].used || entries_q[way].age < entries_q[used].age))
            entries_d[way].age = entries_q[way].age + 1;
        end
        entries_d[used] = '{used: 1'b1, age: '0};
      end
    end
    if (flush_i) entries_d = '0;
  end

  always_comb begin
    lru_way_o = '0;
    for (int way = 0; way < NumWays; way++) if (entries_q[way].age == NumWays - 1) lru_way_o = way;
`ifndef FORGET_UNUSED
    for (int way = 0; way < NumWays; way++) if (!entries_q[way].used) lru_way_o = way;
`endif
  end
endmodule
