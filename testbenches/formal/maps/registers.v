// A register takes its input only on a tick, and its asynchronous controls act at once.
// `prove_reader` brings the tick from the harness. With GATED, a clock is high when it has an edge.

(* techmap_celltype = "$dff $adff $aldff $dffsr" *)
module register (CLK, D, Q, ARST, ALOAD, AD, SET, CLR);
    parameter WIDTH = 1, CLK_POLARITY = 1, ARST_POLARITY = 1, ALOAD_POLARITY = 1, SET_POLARITY = 1, CLR_POLARITY = 1;
    parameter [WIDTH-1:0] ARST_VALUE = 0;
    parameter _TECHMAP_CELLTYPE_ = "";
    input              CLK, ARST, ALOAD;
    input  [WIDTH-1:0] D, AD, SET, CLR;
    output [WIDTH-1:0] Q;

    wire             tick;
    wire [WIDTH-1:0] held;
    wire [WIDTH-1:0] taken = tick && (!`GATED || CLK) ? D : held;
    wire [WIDTH-1:0] next;

    if (_TECHMAP_CELLTYPE_ == "$adff")
        assign {Q, next} = ARST == ARST_POLARITY[0] ? {ARST_VALUE, ARST_VALUE} : {held, taken};
    else if (_TECHMAP_CELLTYPE_ == "$aldff")
        assign {Q, next} = ALOAD == ALOAD_POLARITY[0] ? {AD, AD} : {held, taken};
    else if (_TECHMAP_CELLTYPE_ == "$dffsr")
        assign {Q, next} = ({held, taken} | {2{SET_POLARITY ? SET : ~SET}}) & {2{CLR_POLARITY ? ~CLR : CLR}};
    else
        assign {Q, next} = {held, taken};

    prove_reader setting (.tick(tick));
    \$dff #(.WIDTH(WIDTH), .CLK_POLARITY(CLK_POLARITY)) flops (.CLK(CLK), .D(next), .Q(held));
endmodule
