// The textbook LRU list with a plain register file: a baseline for shapes that no peer was measured at.
//
//   lrugen benchmark --ways 6 --sets 32 --with-miss --rtl benchmarks/plain_stack.v --name plain_stack \
//       -G WAYS=6 -G SETS=32

module plain_stack #(
    parameter WAYS = 8,
    parameter SETS = 64
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire [$clog2(SETS)-1:0] set_index,
    input  wire                    touch,
    input  wire                    hit,
    input  wire [$clog2(WAYS)-1:0] way,
    output wire [$clog2(WAYS)-1:0] victim
);
    localparam W = $clog2(WAYS);

    reg  [WAYS*W-1:0] lists [0:SETS-1];
    reg  [WAYS*W-1:0] in_order, updated;
    reg               moves;
    wire [WAYS*W-1:0] list   = lists[set_index];
    wire [W-1:0]      used   = hit ? way : victim;
    wire [WAYS*W-1:0] behind = {used, list[WAYS*W-1:W]};
    integer k, s;

    assign victim = list[W-1:0];

    always @* begin
        moves = 1'b0;
        for (k = 0; k < WAYS; k = k + 1) begin
            moves              = moves || list[k*W +: W] == used;
            in_order[k*W +: W] = k[W-1:0];
            updated[k*W +: W]  = moves ? behind[k*W +: W] : list[k*W +: W];
        end
    end

    always @(posedge clk)
        for (s = 0; s < SETS; s = s + 1)
            if (rst) lists[s] <= in_order;
            else if (touch && set_index == s[$clog2(SETS)-1:0]) lists[s] <= updated;
endmodule
