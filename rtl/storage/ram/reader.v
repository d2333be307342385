{#- One read port. It is given `given_set` when it `asks`, and is on `own_set` a cycle later. #}
{%- import "rtl/terms.v" as terms -%}
reg pending_q;  // the set is being updated now
reg forward_q;  // its state was kept, and not read
reg [STATE_BITS-1:0] kept_q;  // that state

// No address is read as it is written: the data is kept instead.
wire [SET_BITS-1:0] next_set = asks ? given_set : is_ready ? own_set : LAST_SET;
wire stays = is_ready && (!asks || (skips_same_set && given_set == own_set));
wire collides = may_write && write_set == next_set;
wire read = asks && !stays && !collides && {{ terms::is_set("given_set") }};
wire captures = loses_data && stays && !collides && !forward_q;  // the SRAM's data lasts one cycle
wire is_pending = is_late && pending_q;
wire is_kept = forward_q;
wire [STATE_BITS-1:0] kept_state = {{ terms::stored("kept_q") }};
wire [STATE_BITS-1:0] read_state = {{ terms::stored("read_data") }};
wire [STATE_BITS-1:0] unforwarded = {{ terms::stored("forward_q ? kept_q : read_data") }};

// The set, with any update that is not yet in the RAM.
wire [STATE_BITS-1:0] fetched = is_blank ? RESET_STATE : is_pending ? state_d : unforwarded;  // the set, as of now

always @(posedge clk) begin
    pending_q <= takes && touched_set == next_set;
    forward_q <= collides || (stays && (loses_data || forward_q));
end

{{ terms::load_when("kept", u.if_holding("collides || captures")) }}

always @(posedge kept_clk)
    if (kept_load) kept_q <= captures ? read_data : state_d;
