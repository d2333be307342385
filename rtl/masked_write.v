// No bit's next value depends on another bit. So the access is tried on all zeros and on all ones,
// and a bit that comes out the same from both is written. Synthesis folds the constants away.
wire [STATE_BITS-1:0] outcome [0:1];

generate
    for (t = 0; t < 2; t = t + 1) begin : trial
        wire [STATE_BITS-1:0] background = t == 0 ? RESET_STATE : ~RESET_STATE;
        wire [STATE_BITS-1:0] logged;
        assign outcome[t] = logged;

{{ update }}
    end
endgenerate

assign write_mask = outcome[0] | ~outcome[1];
assign write_data = outcome[0];
assign updated    = (current & ~write_mask) | write_data;
