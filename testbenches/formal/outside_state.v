    // The user's register for a unit that is logic alone.
    reg [STATE_BITS-1:0] state;
    always @(posedge clk) state <= rst ? 0 : next_state;

    wire idle_keeps_state = !\rules.defined || |touch || next_state == state;
{%- if claim.has_port("write_mask") %}

    // A second copy is given any other state, as by an SRAM that was not read.
    wire [STATE_BITS-1:0] blind_mask, blind_data;
    prove_unit blind (
{%- for input in claim.free_inputs() %}.{{ input.name }}({{ input.name }}), {% endfor %}
        .state(unread), .write_mask(blind_mask), .write_data(blind_data), .prove_setting(32'd1));

    wire is_legal   = \rules.defined && \rules.ambiguous == 0;
    wire only_hits  = |touch && (touch & ~hit) == 0;
    wire same_write = blind_mask == write_mask && ((blind_data ^ write_data) & (&hit ? -1 : write_mask)) == 0;

    wire mask_gives_next_state = !is_legal || next_state == (state & ~write_mask | write_data & write_mask);
    wire hit_needs_no_state    = !(is_legal && only_hits) || same_write;
{%- endif %}
