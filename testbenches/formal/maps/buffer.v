module prove_buffer (input A, output Y);
    assign Y = A;
endmodule
