{%- import "rtl/terms.v" as terms %}
reg [STATE_BITS-1:0] late_state_q;  // the state that is being updated
reg [SET_BITS-1:0] late_set_q;  // its set
reg late_write_q;  // it is to be written back
reg late_forced_q;  // even if it is unchanged

wire [STATE_BITS-1:0] old_state = late_state_q;
wire [SET_BITS-1:0] write_set = late_set_q;
wire may_write = late_write_q;
wire write = late_write_q && (!compares || late_forced_q || state_d != old_state);
{{ terms::load_when("late", u.if_low_power("takes")) }}

// The set waits a cycle beside the access. Until it is written, its new state is forwarded.
always @(posedge late_clk)
    if (late_load) begin
        late_state_q <= carried_state;
        late_set_q <= touched_set;
        late_forced_q <= must_write;
    end

always @(posedge clk or posedge async_rst)
    if (rst) late_write_q <= 1'b0;
    else late_write_q <= takes;
