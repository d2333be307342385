// The rules that a unit's ports obey, for the one set that is `watched`.
// An option that the unit lacks has its input tied off: 0, or 1 for `ready`.

module lru_rules #(
    parameter WAYS     = 8,
    parameter W        = 3,
    parameter PORTS    = 1,
    parameter SETS     = 1,
    parameter SET_BITS = 1,
    parameter RAM      = 0,
    parameter ONE_HOT  = 0,
    parameter EXACT    = 1,
    parameter SPARED   = 0,  // how many of the most recently used ways are never the victim
    parameter V        = ONE_HOT ? WAYS : W
) (
    input  wire                clk,
    input  wire                rst,
    input  wire [SET_BITS-1:0] watched,
    input  wire [SET_BITS-1:0] set_index,
    input  wire [PORTS-1:0]    touch,
    input  wire [PORTS-1:0]    hit,
    input  wire [PORTS*V-1:0]  way,
    input  wire [WAYS-1:0]     empty,
    input  wire [WAYS-1:0]     locked,
    input  wire [V-1:0]        victim,
    input  wire                no_victim,
    input  wire                ready,

    // Each rule is true in every cycle after the first reset.
    output wire victim_exists,
    output wire victim_is_oldest,
    output wire recent_ways_are_spared,
    output wire locked_ways_stay,
    output wire empty_ways_go_first,
    output wire ready_comes_and_stays,

    // Each of these can happen while the rules apply.
    output wire sees_miss,
    output wire sees_hit,
    output wire sees_new_victim,
    output wire sees_oldest_locked,
    output wire sees_all_locked,
    output wire sees_empty_way,
    output wire sees_other_set
);
    function [W-1:0] number_of(input [V-1:0] port);
        integer k;
        begin
            number_of = ONE_HOT ? 0 : port;
            for (k = 0; k < (ONE_HOT ? WAYS : 0); k = k + 1)
                number_of = number_of | (port[k] ? k[W-1:0] : 0);
        end
    endfunction

    function is_way(input [V-1:0] port);
        is_way = ONE_HOT ? port != 0 && (port & (port - 1'b1)) == 0 : port < WAYS;
    endfunction

    // With a RAM, the set comes one cycle early.
    reg  [SET_BITS-1:0] early_set;
    wire                selected = ready && (RAM ? early_set : set_index) == watched;
    always @(posedge clk) early_set <= set_index;

    // A miss is to the victim. An access to a way that is not there is no access.
    wire               all_locked = &locked;
    wire [PORTS-1:0]   logged;
    wire [PORTS*W-1:0] logged_way;

    genvar p;
    generate
        for (p = 0; p < PORTS; p = p + 1) begin : port
            assign logged[p] = selected && touch[p] && (hit[p] ? is_way(way[p*V +: V]) : !all_locked);
            assign logged_way[p*W +: W] = number_of(hit[p] ? way[p*V +: V] : victim);
        end
    endgenerate

    wire [WAYS*W-1:0] order;
    wire [W-1:0]      oldest;

    lru_spec #(.WAYS(WAYS), .W(W), .PORTS(PORTS)) spec (
        .clk(clk), .rst(rst), .touch(logged), .way(logged_way), .locked(locked),
        .order(order), .oldest(oldest)
    );

    // A way counts as recently used only if it has been used at all.
    wire [W-1:0]    chosen      = number_of(victim);
    wire [WAYS-1:0] chosen_mask = 1 << chosen;
    reg  [WAYS-1:0] used, now_used;
    reg             chosen_is_recent;
    integer k;

    always @* begin
        now_used = used;
        for (k = 0; k < PORTS; k = k + 1)
            now_used = now_used | (logged[k] ? 1 << logged_way[k*W +: W] : 0);
        chosen_is_recent = 0;
        for (k = WAYS - SPARED; k < WAYS; k = k + 1)
            chosen_is_recent = chosen_is_recent || (order[k*W +: W] == chosen && |(used & chosen_mask));
    end

    reg [SET_BITS+1:0] waited;
    reg                was_ready;

    always @(posedge clk) begin
        used      <= rst ? 0 : now_used;
        waited    <= rst ? 0 : ready ? waited : waited + 1'b1;
        was_ready <= !rst && ready;
    end

    wire [WAYS-1:0] vacant    = empty & ~locked;
    wire            offered   = selected && !all_locked;
    wire            by_scheme = offered && vacant == 0;

    assign victim_exists          = !selected || (all_locked && ONE_HOT) || is_way(victim);
    assign victim_is_oldest       = !(EXACT && by_scheme) || chosen == oldest;
    assign recent_ways_are_spared = !(by_scheme && locked == 0 && chosen_is_recent);
    assign locked_ways_stay       = !selected || (no_victim == all_locked && !(offered && |(locked & chosen_mask)));
    assign empty_ways_go_first    = !(offered && vacant != 0) || chosen_mask == (vacant & -vacant);
    assign ready_comes_and_stays  = ready || (!was_ready && waited < SETS + 2);

    assign sees_miss          = by_scheme && |(logged & ~hit);
    assign sees_hit           = by_scheme && |(logged & hit);
    assign sees_new_victim    = by_scheme && locked == 0 && used != 0 && chosen != 0;
    assign sees_oldest_locked = by_scheme && |(locked & (1 << order[W-1:0]));
    assign sees_all_locked    = selected && all_locked;
    assign sees_empty_way     = offered && vacant != 0;
    assign sees_other_set     = ready && !selected && used != 0 && |touch;
endmodule
