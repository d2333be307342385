// Yosys's own mappings choose a handy value where Verilog has an X. These keep the X.

// A select out of range.
(* techmap_celltype = "$shiftx" *)
module select (A, B, Y);
    parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
    input  [A_WIDTH-1:0] A;
    input  [B_WIDTH-1:0] B;
    output [Y_WIDTH-1:0] Y;

    wire [Y_WIDTH-1:0] value, exists;
    \$shift #(.A_SIGNED(0), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
        of_value (.A(A), .B(B), .Y(value)),
        of_range (.A({A_WIDTH{1'b1}}), .B(B), .Y(exists));
    assign Y = value | (~exists & {Y_WIDTH{1'bx}});
endmodule

// Cases that are said to be parallel, and are not.
(* techmap_celltype = "$pmux" *)
module parallel_case (A, B, S, Y);
    parameter WIDTH = 1, S_WIDTH = 1;
    input  [WIDTH-1:0]         A;
    input  [WIDTH*S_WIDTH-1:0] B;
    input  [S_WIDTH-1:0]       S;
    output [WIDTH-1:0]         Y;

    wire [WIDTH-1:0] value;
    \$pmux #(.WIDTH(WIDTH), .S_WIDTH(S_WIDTH)) choose (.A(A), .B(B), .S(S), .Y(value));
    assign Y = |(S & (S - 1'b1)) ? {WIDTH{1'bx}} : value;
endmodule

// A division by zero.
(* techmap_celltype = "$div $mod" *)
module division (A, B, Y);
    parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
    parameter _TECHMAP_CELLTYPE_ = "";
    input  [A_WIDTH-1:0] A;
    input  [B_WIDTH-1:0] B;
    output [Y_WIDTH-1:0] Y;

    wire [Y_WIDTH-1:0] value;
    if (_TECHMAP_CELLTYPE_ == "$div" && A_SIGNED) assign value = $signed(A) / $signed(B);
    else if (_TECHMAP_CELLTYPE_ == "$div")        assign value = A / B;
    else if (A_SIGNED)                            assign value = $signed(A) % $signed(B);
    else                                          assign value = A % B;
    assign Y = B == 0 ? {Y_WIDTH{1'bx}} : value;
endmodule
