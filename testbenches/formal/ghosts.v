// What the invariants are written in. None of it is trusted: each fact is proved with the rules.
//   kept     the watched set's state in the unit
//   way_at   the specification's list: a way for each rank, from 0 for the oldest
//   rank_of  its inverse: a rank for each way
//   used     the ways touched since reset
localparam FREE_RUNNING = {{ u8::from(unit.is_free_running()) }};

(* hierconn *) wire [STATE_BITS-1:0] \unit.current ;
(* hierconn *) wire [WAYS*W-1:0]     \rules.order ;
(* hierconn *) wire [WAYS-1:0]       \rules.used ;
(* hierconn *) wire [PORTS-1:0]      \rules.logged ;
(* hierconn *) wire [PORTS*W-1:0]    \rules.logged_way ;
wire [WAYS*W-1:0]  order      = \rules.order ;
wire [WAYS-1:0]    used       = \rules.used ;
wire [PORTS-1:0]   logged     = \rules.logged ;
wire [PORTS*W-1:0] logged_way = \rules.logged_way ;

{% if unit.options().sets.is_none() -%}
wire [STATE_BITS-1:0] kept = \unit.current ;
wire storage_is_sound = 1;
{%- else -%}
wire [STATE_BITS-1:0] of_set [0:SETS-1];
{%- for set in 0..unit.sets() %}
(* hierconn *) wire [STATE_BITS-1:0] \unit.{{ self.set_array() }}[{{ set }}] ;
assign of_set[{{ set }}] = \unit.{{ self.set_array() }}[{{ set }}] ;
{%- endfor %}
{%- if unit.storage() == Storage::Ram %}

(* hierconn *) wire [SET_BITS-1:0] \unit.set_q , \rules.early_set ;
(* hierconn *) wire [SET_BITS+1:0] \rules.waited ;
(* hierconn *) wire                \rules.was_ready ;

// A set that is still to be cleared counts as reset, which is what `current` shows until `ready`.
wire [STATE_BITS-1:0] kept = !ready && \unit.set_q <= watched ? \unit.current : of_set[watched];
wire storage_is_sound = watched < SETS && (!selected || \unit.current == kept) && (ready || !\rules.was_ready ) &&
    (ready ? \unit.set_q == \rules.early_set : \unit.set_q == \rules.waited && \unit.set_q < SETS);
{%- else %}

wire [STATE_BITS-1:0] kept = of_set[watched];
wire storage_is_sound = watched < SETS;
{%- endif %}
{%- endif %}

{% if twin.is_some() -%}
(* hierconn *) wire [STATE_BITS-1:0] \twin.current ;
wire twin_agrees = \twin.current == kept;
{%- else -%}
wire twin_agrees = 1;
{%- endif %}

reg [WAYS*W-1:0] ranks, next_ranks;
reg [W-1:0]      touched_rank;
integer p, w;

always @* begin
    next_ranks = ranks;
    for (p = 0; p < PORTS; p = p + 1) begin
        touched_rank = 0;
        for (w = 0; w < WAYS; w = w + 1)
            touched_rank = touched_rank | (logged_way[p*W +: W] == w[W-1:0] ? next_ranks[w*W +: W] : {W{1'b0}});
        for (w = 0; w < WAYS; w = w + 1)
            next_ranks[w*W +: W] =
                !logged[p]                           ? next_ranks[w*W +: W] :
                logged_way[p*W +: W] == w[W-1:0]     ? LAST :
                next_ranks[w*W +: W] > touched_rank  ? next_ranks[w*W +: W] - 1'b1 : next_ranks[w*W +: W];
    end
end

localparam GHOST_FACTS = 2 + 2 * WAYS + WAYS * WAYS;

wire [W-1:0]           way_at  [0:WAYS-1];
wire [W-1:0]           rank_of [0:WAYS-1];
wire [WAYS*W-1:0]      counting_up;
wire [2*WAYS-1:0]      in_range;
wire [WAYS*WAYS-1:0]   is_at, has_rank;  // bit r*WAYS + w: way w has rank r, by each table
wire [WAYS*WAYS-1:0]   inverse = is_at ~^ has_rank;
wire [GHOST_FACTS-1:0] ghost_facts = {inverse, in_range, twin_agrees, storage_is_sound};

always @(posedge clk) ranks <= rst ? counting_up : next_ranks;

for (i = 0; i < WAYS; i = i + 1) begin : ghost
    assign counting_up[i*W +: W] = i;
    assign way_at[i]   = order[i*W +: W];
    assign rank_of[i]  = ranks[i*W +: W];

    // Each way has a rank, and each rank a way. Unless that is spelt out case by case,
    // a solver sets about proving it by counting pigeons into holes.
    wire [WAYS-1:0] places;
    assign in_range[2*i +: 2] = {|places, |is_at[i*WAYS +: WAYS]};

    for (j = 0; j < WAYS; j = j + 1) begin : pair
        assign places[j]            = has_rank[j*WAYS + i];
        assign is_at[i*WAYS + j]    = order[i*W +: W] == j[W-1:0];
        assign has_rank[i*WAYS + j] = ranks[j*W +: W] == i[W-1:0];
    end
end
