// The whole rule of an approximate scheme. Its file in `rules/` gives
//   BITS, START  the width of its state, and the value after reset
//   after        the state after one access; `fill` tells a miss from a hit
//   choose       the victim, given that some way is not locked
// Both see the locks. `choose` also sees `order`, the list of true LRU. A rule with state that all sets
// share also gives SHARED_BITS, SHARED_START, `shared` and `next_shared`.

module {{ prefix }}_scheme_spec #(
    parameter WAYS      = 8,
    parameter W         = 3,
    parameter PORTS     = 1,
    parameter SIZE      = 2,  // --columns or --pool
    parameter DECOUPLED = 0,
    parameter SETS      = 1,
    parameter SET_BITS  = 1,
    parameter SEED      = 0,
    parameter SIGNATURE_BITS = 1
) (
    input  wire               clk, rst, fresh, costly,
    input  wire [PORTS-1:0]   touch, fill,
    input  wire [PORTS*W-1:0] way,
    input  wire [WAYS-1:0]    locked,
    input  wire [WAYS*W-1:0]  order,
    input  wire [2*PORTS-1:0] hint,
    input  wire [PORTS*SIGNATURE_BITS-1:0] signature,
    input  wire [PORTS-1:0]   anywhere,  // an access is made to any set,
    input  wire [PORTS*SET_BITS-1:0] sets,  // which is this one,
    input  wire               emptied,  // and counts as just reset
    output wire [W-1:0]       choice
);
    // The 2**level ways that join those around way `w` at that level of a binary tree.
    function [WAYS-1:0] other_half(input integer w, input integer level);
        other_half = ~({WAYS{1'b1}} << (1 << level)) << ((w >> level ^ 1) << level);
    endfunction

    // Whether a set leads for SRRIP, or for BRRIP.
    localparam PLACE_BITS = SETS <= 16 ? 2 : ($clog2(SETS) + 1) / 2;
    function leads(input [SET_BITS+1:0] s, input for_brrip);
        reg [PLACE_BITS-1:0] group;
        begin
            group = s >> PLACE_BITS;
            leads = (s | {PLACE_BITS{1'b1}}) + 1 <= SETS && s[PLACE_BITS-1:0] == (for_brrip ? ~group : group);
        end
    endfunction

    {{ rule.trim_end()|indent(4) }}
{%- if shares %}

    always @({{ edges }}) if (rst) shared <= SHARED_START; else shared <= next_shared;
{%- endif %}

    // With decoupled ports, `locked` is of the set that is asked about, and not of the one touched.
    wire [WAYS-1:0] locked_at_touch = DECOUPLED ? 0 : locked;

    reg  [BITS-1:0] stored;
    wire [BITS-1:0] state = fresh ? START : stored;
    reg  [BITS-1:0] next;

    always_comb begin
        next = state;
        for (int p = 0; p < PORTS; p++)
            next = touch[p] ? after(next, way[p*W +: W], fill[p], p, locked_at_touch) : next;
    end

    always @({{ edges }}) if (rst) stored <= START; else stored <= next;

    assign choice = choose(state, locked, order);
endmodule
