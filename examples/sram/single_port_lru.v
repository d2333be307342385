// Replacement for every set of a cache, with the state in one single-port SRAM. A hit is one
// masked write, so hits flow at one a cycle. A miss takes two cycles: a read, then a write.
//
// The logic comes from lrugen, whose header gives STATE_BITS:
//   lrugen --scheme triangular --ways 8 --storage none --masked-write \
//          --name lru_logic -o lru_logic.v

module single_port_lru #(
    parameter WAY_BITS   = 3,
    parameter SET_BITS   = 6,
    parameter STATE_BITS = 28
) (
    input  wire                clk,
    input  wire                rst,

    // Hold an access until an edge at which `done` is high. A miss has its `victim` in that cycle.
    input  wire                valid,
    input  wire [SET_BITS-1:0] set_index,
    input  wire                hit,
    input  wire [WAY_BITS-1:0] way,
    output wire                done,
    output wire [WAY_BITS-1:0] victim
);
    reg [SET_BITS:0] sweep_q;  // after reset, the set being cleared
    reg              read_q;   // the SRAM's output is this miss's state

    wire clearing = !sweep_q[SET_BITS];
    assign done = valid && !clearing && (hit || read_q);

    always @(posedge clk) begin
        if (rst) sweep_q <= {SET_BITS + 1{1'b0}};
        else if (clearing) sweep_q <= sweep_q + 1'b1;
        read_q <= valid && !clearing && !done;
    end

    wire [STATE_BITS-1:0] state, write_mask, write_data, unused_next_state;

    lru_logic lru (
        .state      (state),
        .touch      (1'b1),  // the SRAM's write enable decides what is logged
        .hit        (hit),
        .way        (way),
        .victim     (victim),
        .next_state (unused_next_state),
        .write_mask (write_mask),
        .write_data (write_data)
    );

    sram_1rw #(.WIDTH(STATE_BITS), .ADDRESS_BITS(SET_BITS)) sram (
        .clk     (clk),
        .enable  (clearing || valid),
        .write   (clearing || done),
        .address (clearing ? sweep_q[SET_BITS-1:0] : set_index),
        .wmask   (clearing ? {STATE_BITS{1'b1}} : write_mask),
        .wdata   (clearing ? {STATE_BITS{1'b0}} : write_data),
        .rdata   (state)
    );
endmodule
