// The rules that a unit's ports obey, for the one set that is `watched`.
// An option that the unit lacks has its input tied off: 0, or 1 for `ready`.

module {{ prefix }}_rules #(
    parameter WAYS      = 8,
    parameter W         = 3,
    parameter PORTS     = 1,
    parameter SETS      = 1,
    parameter SET_BITS  = 1,
    parameter RAM       = 0,
    parameter ONE_HOT   = 0,
    parameter DECOUPLED = 0,
    parameter LAZY      = 0,
    parameter SHARED    = 0,
    parameter ANY_START = 0,
    parameter LOOKUP    = 0,
    parameter ANY_STATE = 0,  // nothing is ever cleared
    parameter ROUND     = 0,  // from any state, so many misses in a row reach every way
    parameter TRAINS    = 0,  // what other sets hold matters to this one
    parameter SEED      = 0,
    parameter SIGNATURE_BITS = 1,
    parameter SIZE      = 2,  // --columns or --pool
    parameter SPARED    = 0,  // how many of the most recently used ways are never the victim
    parameter V         = ONE_HOT ? WAYS : W
) (
    input  wire                      clk,
    input  wire                      rst,
    input  wire [SET_BITS-1:0]       watched,
    input  wire [SET_BITS-1:0]       set_index,
    input  wire [PORTS*SET_BITS-1:0] touch_set,
    input  wire                      lookup,
    input  wire                      touch_lookup,
    input  wire [PORTS-1:0]          touch,
    input  wire [PORTS-1:0]          hit,
    input  wire [PORTS*V-1:0]        way,
    input  wire [2*PORTS-1:0]        hint,
    input  wire [PORTS*SIGNATURE_BITS-1:0] signature,
    input  wire                      costly,
    input  wire [WAYS-1:0]           empty,
    input  wire [WAYS-1:0]           locked,
    input  wire [V-1:0]              victim,
    input  wire                      no_victim,
    input  wire                      ready,

    // Each rule is true in every cycle after the first reset.
    output wire victim_exists,
    output wire victim_is_oldest,
    output wire recent_ways_are_spared,
    output wire locked_ways_stay,
    output wire empty_ways_go_first,
    output wire ready_comes_and_stays,
    output wire victim_follows_its_scheme,
    output wire misses_reach_every_way,

    // Each of these can happen while the rules apply.
    output wire sees_miss,
    output wire sees_hit,
    output wire sees_new_victim,
    output wire sees_oldest_locked,
    output wire sees_all_locked,
    output wire sees_empty_way,
    output wire sees_other_set,
    output wire sees_flush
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

    // With a RAM, the sets come one cycle early.
    reg [SET_BITS-1:0]       early_set;
    reg [PORTS*SET_BITS-1:0] early_touch_set;
    reg                      has_looked, has_looked_for_touch;
    always @(posedge clk) begin
        if (lookup) early_set <= set_index;
        if (touch_lookup) early_touch_set <= touch_set;
    end

    // With `lookup`, the unit is on no set until it has been given one.
    wire has_asked = !LOOKUP || has_looked;
    wire has_aimed = !DECOUPLED ? has_asked : !LOOKUP || has_looked_for_touch;

    wire [SET_BITS-1:0]       asked_set    = RAM ? early_set : set_index;
    wire [PORTS*SET_BITS-1:0] touched_sets = !DECOUPLED ? {PORTS{asked_set}} : RAM ? early_touch_set : touch_set;
    wire                      selected     = ready && has_asked && (SHARED || asked_set == watched);

    // A miss is to the victim, unless ports are decoupled. An access to a way that is not there is no access.
    wire               all_locked = &locked;
    wire [PORTS-1:0]   aimed, logged, ambiguous, anywhere;
    wire [PORTS*W-1:0] logged_way;

    genvar p;
    for (p = 0; p < PORTS; p = p + 1) begin : port
        wire [SET_BITS-1:0] its_set  = touched_sets[p*SET_BITS +: SET_BITS];
        wire [V-1:0]        its_way  = way[p*V +: V];
        wire                is_named = hit[p] || DECOUPLED;

        assign aimed[p]     = ready && touch[p] && (SHARED ? its_set < SETS : its_set == watched);
        assign anywhere[p]  = ready && touch[p] && its_set < SETS && (is_named ? is_way(its_way) : !all_locked);
        assign logged[p]    = aimed[p] && anywhere[p];
        assign ambiguous[p] = ONE_HOT && ready && touch[p] && is_named && its_way != 0 && !is_way(its_way);
        assign logged_way[p*W +: W] = number_of(is_named ? its_way : victim);
    end

    // The user owes three things. A one-hot `way` has at most one bit set. No touch comes before the
    // first look-up. With a lazy reset, a set is all empty from `rst`, or from a flush, until it is
    // touched. Nothing is promised after a breach.
    reg             misused, known, has_filled;
    reg  [WAYS-1:0] were_used;
    reg  [SETS-1:0] known_sets;
    wire            emptied = LAZY && |touch && &empty;
    wire            fresh   = LAZY && selected && &empty;
    wire            breach  = |ambiguous || (ready && |touch && !has_aimed) ||
                              (LAZY && TRAINS && |touch && asked_set < SETS && !emptied && !known_sets[asked_set]);

    // From any state, a scheme first needs every way to be used, or else one fill.
    wire has_recovered = !ANY_STATE || (ROUND == 0 ? &were_used : has_filled);
    wire is_misused    = (ONE_HOT || LOOKUP || (LAZY && TRAINS)) && misused;
    wire defined       = !is_misused && (!LAZY || known || fresh) && has_recovered;

    wire [WAYS*W-1:0] order;
    wire [W-1:0]      oldest, choice;

    {{ prefix }}_spec #(.WAYS(WAYS), .W(W), .PORTS(PORTS)) spec (
        .clk(clk), .rst(rst), .fresh(fresh), .touch(logged), .way(logged_way), .locked(locked),
        .order(order), .oldest(oldest)
    );
{% if rule.is_some() %}
    {{ prefix }}_scheme_spec #(.WAYS(WAYS), .W(W), .PORTS(PORTS), .SIZE(SIZE), .DECOUPLED(DECOUPLED),
        .SETS(SETS), .SET_BITS(SET_BITS), .SEED(SEED), .SIGNATURE_BITS(SIGNATURE_BITS)) scheme (
        .clk(clk), .rst(rst), .fresh(fresh), .touch(logged), .fill(~hit), .way(logged_way), .costly(costly),
        .locked(locked), .order(order), .hint(hint), .signature(signature), .anywhere(anywhere),
        .sets(touched_sets), .emptied(emptied), .choice(choice)
    );
{%- else %}
    assign choice = oldest;
{%- endif %}

    // A way counts as recently used only if it has been used at all.
    wire [W-1:0]    chosen      = number_of(victim);
    wire [WAYS-1:0] chosen_mask = 1 << chosen;
    reg  [WAYS-1:0] now_used;
    wire [WAYS-1:0] used           = fresh ? 0 : were_used;
    wire            chosen_is_used = |(used & chosen_mask);
    reg             chosen_is_recent;
    integer k;

    always @* begin
        now_used = used;
        for (k = 0; k < PORTS; k = k + 1)
            now_used = now_used | (logged[k] ? 1 << logged_way[k*W +: W] : 0);
        // Before it has recovered, a unit need not know which way a miss is to.
        now_used = !has_recovered && !DECOUPLED && |(logged & ~hit) ? 0 : now_used;
        chosen_is_recent = 0;
        for (k = WAYS - SPARED; k < WAYS; k = k + 1)
            chosen_is_recent = chosen_is_recent || (order[k*W +: W] == chosen && chosen_is_used);
    end

    reg [SET_BITS+1:0] waited;
    reg                was_ready;

    always @({{ edges }})
        if (rst) {were_used, waited, was_ready, misused, known, known_sets, has_filled, has_looked, has_looked_for_touch} <= 0;
        else begin
            were_used <= now_used;
            waited    <= ready ? waited : waited + 1'b1;
            was_ready <= ready;
            misused   <= misused || breach;
            has_filled <= has_filled || |(logged & ~hit);
            known_sets <= LAZY && TRAINS && emptied ? known_sets | 1'b1 << asked_set : known_sets;
            has_looked <= has_looked || (ready && lookup);
            has_looked_for_touch <= has_looked_for_touch || (ready && touch_lookup);
            known     <= fresh ? |logged : known;
        end

    wire [WAYS-1:0] vacant    = empty & ~locked;
    wire            asked     = selected && defined;
    wire            offered   = asked && !all_locked;
    wire            by_scheme = offered && vacant == 0;

    // A run of plain misses, and the ways that it has replaced. Where all sets share counters, an
    // access to any other set ends the run.
    reg [WAYS-1:0]          reached;
    reg [$clog2(ROUND+1):0] misses;
    wire is_plain_miss = by_scheme && locked == 0 && logged == 1 && {% if shares %}anywhere == 1 && {% endif %}!hit[0] && hint[1:0] == 0 && logged_way[W-1:0] == chosen;

    always @({{ edges }})
        if (rst) {reached, misses} <= 0;
        else if (is_plain_miss && !(&reached)) {reached, misses} <= {reached | chosen_mask, misses + 1'b1};
        else if ({% if shares %}|anywhere{% else %}|logged{% endif %}) {reached, misses} <= 0;

    assign misses_reach_every_way    = misses <= ROUND;
    assign victim_exists             = !asked || (all_locked && ONE_HOT) || is_way(victim);
    assign victim_is_oldest          = !by_scheme || chosen == oldest || (ANY_START && !chosen_is_used);
    assign recent_ways_are_spared    = !(by_scheme && locked == 0 && chosen_is_recent);
    assign locked_ways_stay          = !asked || (no_victim == all_locked && !(offered && |(locked & chosen_mask)));
    assign empty_ways_go_first       = !(offered && vacant != 0) || chosen_mask == (vacant & -vacant);
    assign ready_comes_and_stays     = ready || (!was_ready && waited < SETS + 2);
    assign victim_follows_its_scheme = !by_scheme || chosen == choice;

    assign sees_miss          = by_scheme && |(logged & ~hit);
    assign sees_hit           = by_scheme && |(logged & hit);
    assign sees_new_victim    = by_scheme && locked == 0 && used != 0 && chosen != 0;
    assign sees_oldest_locked = by_scheme && |(locked & (1 << order[W-1:0]));
    assign sees_all_locked    = asked && all_locked;
    assign sees_empty_way     = offered && vacant != 0;
    assign sees_other_set     = ready && defined && used != 0 && |(touch & ~aimed);
    assign sees_flush         = asked && fresh && known;
endmodule
