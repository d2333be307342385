// No bit's next value depends on another bit. So the access is tried on all zeros and on all ones,
// and a bit that comes out the same from both is written. Synthesis folds the constants away.
wire [STATE_BITS-1:0] outcome [0:1];

assign write_mask = outcome[0] | ~outcome[1];
assign write_data = outcome[0];
assign state_d = (set_state & ~write_mask) | write_data;

for (genvar t = 0; t < 2; t++) begin : trial
    wire [STATE_BITS-1:0] background = {STATE_BITS{t == 1}};
    wire [STATE_BITS-1:0] logged;
    assign outcome[t] = logged;

    begin
    let old_state = background;
    let state_d = logged;
{{ update }}
    end
end
