// Replacement for every set of a cache, with the state in an SRAM macro of one read port and one
// write port. The unit comes from lrugen, whose header gives STATE_BITS:
//   lrugen --scheme merge-tree --ways 8 --sets 64 --storage macro --read-enable \
//          --name lru_macro -o lru_macro.v

module macro_lru #(
    parameter WAY_BITS   = 3,
    parameter SET_BITS   = 6,
    parameter STATE_BITS = 17
) (
    input  wire                clk,
    input  wire                rst,
    output wire                ready,

    // Give a set beside the tag look-up. From the next cycle until the next look-up, `victim` and
    // any touch are for that set.
    input  wire                lookup,
    input  wire [SET_BITS-1:0] set_index,
    input  wire                touch,
    input  wire                hit,
    input  wire [WAY_BITS-1:0] way,
    output wire [WAY_BITS-1:0] victim
);
    wire                  read, write;
    wire [SET_BITS-1:0]   read_address, write_address;
    wire [STATE_BITS-1:0] read_data, write_data;

    lru_macro lru (
        .clk               (clk),
        .rst               (rst),
        .ready             (ready),
        .lookup            (lookup),
        .set_index         (set_index),
        .touch             (touch),
        .hit               (hit),
        .way               (way),
        .victim            (victim),
        .ram_read          (read),
        .ram_read_address  (read_address),
        .ram_read_data     (read_data),
        .ram_write         (write),
        .ram_write_address (write_address),
        .ram_write_data    (write_data)
    );

    sram_1r1w #(.WIDTH(STATE_BITS), .ADDRESS_BITS(SET_BITS)) sram (
        .clk   (clk),
        .re    (read),
        .raddr (read_address),
        .rdata (read_data),
        .we    (write),
        .waddr (write_address),
        .wdata (write_data)
    );
endmodule
