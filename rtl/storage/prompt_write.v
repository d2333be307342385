wire [STATE_BITS-1:0] old_state = before_touch;
wire [SET_BITS-1:0] write_set = touched_set;
wire may_write = takes;
wire write = takes && (!compares || must_write || state_d != old_state);
