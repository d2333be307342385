// A memory reads X, and ignores a write, at an address that it does not have.
//
// One that is written and has FOLLOWED words keeps only the word at the watched address, and reads X
// at the others. That allows all that the whole memory can do, so a proof of it is a proof of the whole.

(* techmap_celltype = "$mem_v2" *)
module memory (RD_CLK, RD_EN, RD_ARST, RD_SRST, RD_ADDR, RD_DATA, WR_CLK, WR_EN, WR_ADDR, WR_DATA);
    parameter MEMID = "", SIZE = 1, OFFSET = 0, ABITS = 1, WIDTH = 1, INIT = 1'bx, RD_PORTS = 1, WR_PORTS = 1;
    parameter RD_CLK_ENABLE = 0, RD_CLK_POLARITY = 0, RD_TRANSPARENCY_MASK = 0, RD_COLLISION_X_MASK = 0;
    parameter RD_WIDE_CONTINUATION = 0, RD_CE_OVER_SRST = 0, RD_ARST_VALUE = 0, RD_SRST_VALUE = 0, RD_INIT_VALUE = 0;
    parameter WR_CLK_ENABLE = 0, WR_CLK_POLARITY = 0, WR_PRIORITY_MASK = 0, WR_WIDE_CONTINUATION = 0;
    input  [RD_PORTS-1:0]       RD_CLK, RD_EN, RD_ARST, RD_SRST;
    input  [RD_PORTS*ABITS-1:0] RD_ADDR;
    output [RD_PORTS*WIDTH-1:0] RD_DATA;
    input  [WR_PORTS-1:0]       WR_CLK;
    input  [WR_PORTS*WIDTH-1:0] WR_EN, WR_DATA;
    input  [WR_PORTS*ABITS-1:0] WR_ADDR;

    // A memory that is left unmapped is refused. Its ports must be plain, and its writes on one clock.
    parameter _TECHMAP_BITS_CONNMAP_ = 1, _TECHMAP_CONNMAP_WR_CLK_ = 0;
    localparam CLOCK_ID = _TECHMAP_CONNMAP_WR_CLK_[_TECHMAP_BITS_CONNMAP_-1:0];
    wire _TECHMAP_FAIL_ = RD_CLK_ENABLE != 0 || RD_WIDE_CONTINUATION != 0 || (WR_PORTS > 0 &&
        (WR_WIDE_CONTINUATION != 0 || ~&WR_CLK_ENABLE || ~&WR_CLK_POLARITY || _TECHMAP_CONNMAP_WR_CLK_ != {WR_PORTS+(WR_PORTS == 0){CLOCK_ID}}));

    localparam IS_FOLLOWED = WR_PORTS > 0 && SIZE == `FOLLOWED && OFFSET == 0;
    localparam WORDS       = IS_FOLLOWED ? 1 : SIZE;

    wire                   tick;
    wire [30:0]            watched;
    wire [WORDS*WIDTH-1:0] words;
    wire [WIDTH-1:0]       \_TECHMAP_REPLACE_.word = words[WIDTH-1:0];
    prove_reader setting (.tick(tick), .watched(watched));

    genvar k, p;
    for (k = 0; k < WORDS; k = k + 1) begin : each_word
        wire [31:0]                    address = IS_FOLLOWED ? watched : OFFSET + k;
        wire [(WR_PORTS+1)*WIDTH-1:0] written;
        assign written[WIDTH-1:0] = words[k*WIDTH +: WIDTH];

        for (p = 0; p < WR_PORTS; p = p + 1) begin : write
            wire [WIDTH-1:0] mask = tick && WR_ADDR[p*ABITS +: ABITS] == address ? WR_EN[p*WIDTH +: WIDTH] : 0;
            assign written[(p+1)*WIDTH +: WIDTH] = (written[p*WIDTH +: WIDTH] & ~mask) | (WR_DATA[p*WIDTH +: WIDTH] & mask);
        end

        if (WR_PORTS == 0) assign words[k*WIDTH +: WIDTH] = INIT[k*WIDTH +: WIDTH];
        else \$dff #(.WIDTH(WIDTH), .CLK_POLARITY(1)) flops (
            .CLK(WR_CLK[0]), .D(written[WR_PORTS*WIDTH +: WIDTH]), .Q(words[k*WIDTH +: WIDTH]));
    end

    for (p = 0; p < RD_PORTS; p = p + 1) begin : read
        localparam BITS = SIZE > 1 ? $clog2(SIZE) : 1;
        wire [ABITS+31:0] index = RD_ADDR[p*ABITS +: ABITS] - OFFSET;
        wire [WIDTH-1:0]  value;
        wire [(IS_FOLLOWED ? 1 : 2**BITS)*WIDTH-1:0] padded = words;

        if (IS_FOLLOWED) assign value = words;
        else \$bmux #(.WIDTH(WIDTH), .S_WIDTH(BITS)) choose (
            .A(padded), .S(index[BITS-1:0]), .Y(value));

        assign RD_DATA[p*WIDTH +: WIDTH] = (IS_FOLLOWED ? index == watched : index < SIZE) ? value : {WIDTH{1'bx}};
    end
endmodule
