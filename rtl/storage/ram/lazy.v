wire is_ready = 1'b1;

always @(posedge clk) set_q <= next_set;
