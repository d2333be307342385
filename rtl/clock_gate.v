// The latch keeps a late `enable` from cutting a pulse short.
reg is_open;

always @*
    if (!clk) is_open = enable || test_enable;

assign gated_clk = clk && is_open;
