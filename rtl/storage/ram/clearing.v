reg ready_q;  // the RAM has been cleared

// After reset `set_q` sweeps the RAM. Touches are ignored, so the reset state is written.
wire ready_d = ready_q || set_q == LAST_SET;
wire [SET_BITS-1:0] set_d = ready_d ? next_set : set_q + 1'b1;
wire is_ready = ready_q;

always @(posedge clk or posedge async_rst)
    if (rst) begin
        ready_q <= 1'b0;
        set_q <= {SET_BITS{1'b0}};
    end else begin
        ready_q <= ready_d;
        set_q <= set_d;
    end
