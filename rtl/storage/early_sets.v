{#- With no RAM behind it, a set that comes early must still wait for its access. #}
reg [{{ u.unit.sets_touched() }}*SET_BITS-1:0] early_set_q;

always @(posedge clk)
    if (touch_lookup) early_set_q <= touch_set;
