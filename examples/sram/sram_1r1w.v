// Stands in for an SRAM macro with one write port and one read port. It promises as little as a
// macro may: the output is unknown unless the last edge read an address that it did not write.

module sram_1r1w #(
    parameter WIDTH        = 8,
    parameter ADDRESS_BITS = 8
) (
    input  wire                    clk,
    input  wire                    we,
    input  wire [ADDRESS_BITS-1:0] waddr,
    input  wire [WIDTH-1:0]        wdata,
    input  wire                    re,
    input  wire [ADDRESS_BITS-1:0] raddr,
    output reg  [WIDTH-1:0]        rdata
);
    reg [WIDTH-1:0] words [0:(1 << ADDRESS_BITS)-1];

    always @(posedge clk) begin
        if (we) words[waddr] <= wdata;
        rdata <= re && !(we && waddr == raddr) ? words[raddr] : {WIDTH{1'bx}};
    end
endmodule
