// Brings the tick and the watched set from the harness to wherever a map needs them.
module prove_reader (input [31:0] prove_setting, output tick, output [30:0] watched);
    assign {watched, tick} = prove_setting;
endmodule

// Keeps two nets apart, where Yosys would make them one.
(* blackbox *)
module prove_buffer (input A, output Y);
endmodule
