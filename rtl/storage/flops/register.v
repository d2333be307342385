{%- import "rtl/terms.v" as terms %}
reg [STATE_BITS-1:0] state_q;
wire [STATE_BITS-1:0] state_d;

wire [STATE_BITS-1:0] unforwarded = {{ terms::stored("state_q") }};
wire [STATE_BITS-1:0] set_state = fresh ? RESET_STATE : unforwarded;
wire [STATE_BITS-1:0] old_state = set_state;
wire write = touching && (!compares || forced || state_d != old_state);
{{ terms::load_when("state", "write", "clk", "sync_rst") }}

always @(posedge state_clk or posedge async_rst)
    if (rst) state_q <= RESET_STATE;
    else if (state_load) state_q <= state_d;
