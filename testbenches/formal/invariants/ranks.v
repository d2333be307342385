// `way_at` is the specification's list: a way for each rank, from 0 for the oldest.
// `rank_of` is its inverse: a rank for each way.
reg  [WAYS*W-1:0] stored_ranks, next_ranks;
wire [WAYS*W-1:0] counting_up;
wire [WAYS*W-1:0] ranks = fresh ? counting_up : stored_ranks;
reg  [W-1:0]      touched_rank;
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

localparam RANK_FACTS = 2 * WAYS + WAYS * WAYS;

wire [W-1:0]           way_at  [0:WAYS-1];
wire [W-1:0]           rank_of [0:WAYS-1];
wire [2*WAYS-1:0]      in_range;
wire [WAYS*WAYS-1:0]   is_at, has_rank;  // bit r*WAYS + w: way w has rank r, by each table
wire [WAYS*WAYS-1:0]   inverse = is_at ~^ has_rank;
wire [RANK_FACTS-1:0]  rank_facts = {inverse, in_range};

always @(posedge clk) stored_ranks <= rst ? counting_up : next_ranks;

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
