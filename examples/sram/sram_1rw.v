// Stands in for a single-port SRAM macro with a write mask for each bit. It promises as little as
// a macro may: it starts unknown, and so is its output unless the last edge was a read.

module sram_1rw #(
    parameter WIDTH        = 8,
    parameter ADDRESS_BITS = 8
) (
    input  wire                    clk,
    input  wire                    enable,
    input  wire                    write,
    input  wire [ADDRESS_BITS-1:0] address,
    input  wire [WIDTH-1:0]        wmask,  // 1: write this bit
    input  wire [WIDTH-1:0]        wdata,
    output reg  [WIDTH-1:0]        rdata
);
    reg [WIDTH-1:0] words [0:(1 << ADDRESS_BITS)-1];

    always @(posedge clk) begin
        if (enable && write) words[address] <= words[address] & ~wmask | wdata & wmask;
        rdata <= enable && !write ? words[address] : {WIDTH{1'bx}};
    end
endmodule
