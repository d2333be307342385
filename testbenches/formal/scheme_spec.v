// The whole rule of an approximate scheme. Its file in `rules/` gives
//   BITS, START  the width of its state, and the value after reset
//   after        the state after one access; `fill` tells a miss from a hit
//   choose       the victim, given that some way is not locked
// Both see the locks. `choose` also sees `order`, the list of true LRU.

module {{ prefix }}_scheme_spec #(
    parameter WAYS      = 8,
    parameter W         = 3,
    parameter PORTS     = 1,
    parameter SIZE      = 2,  // --columns or --pool
    parameter DECOUPLED = 0
) (
    input  wire               clk, rst, fresh, costly,
    input  wire [PORTS-1:0]   touch, fill,
    input  wire [PORTS*W-1:0] way,
    input  wire [WAYS-1:0]    locked,
    input  wire [WAYS*W-1:0]  order,
    output wire [W-1:0]       choice
);
    // The 2**level ways that join those around way `w` at that level of a binary tree.
    function [WAYS-1:0] other_half(input integer w, input integer level);
        other_half = ~({WAYS{1'b1}} << (1 << level)) << ((w >> level ^ 1) << level);
    endfunction

    {{ rule.trim_end()|indent(4) }}

    // With decoupled ports, `locked` is of the set that is asked about, and not of the one touched.
    wire [WAYS-1:0] locked_at_touch = DECOUPLED ? 0 : locked;

    reg  [BITS-1:0] stored;
    wire [BITS-1:0] state = fresh ? START : stored;
    reg  [BITS-1:0] next;
    integer p;

    always @* begin
        next = state;
        for (p = 0; p < PORTS; p = p + 1)
            next = touch[p] ? after(next, way[p*W +: W], fill[p], costly, locked_at_touch) : next;
    end

    always @({{ edges }}) if (rst) stored <= START; else stored <= next;

    assign choice = choose(state, locked, order);
endmodule
