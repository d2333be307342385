// The ends and the links follow the list. The two links that point off its ends may hold anything.
localparam FACTS = 2 + 2 * WAYS * (WAYS - 1);
wire [FACTS-1:0] facts;
wire [W-1:0]     next_of     [0:WAYS-1];
wire [W-1:0]     previous_of [0:WAYS-1];

assign facts[FACTS-2] = kept[2*WAYS*W +: W] == way_at[0];
assign facts[FACTS-1] = kept[2*WAYS*W + W +: W] == way_at[WAYS-1];

for (i = 0; i < WAYS; i = i + 1) begin : each_way
    assign next_of[i]     = kept[i*W +: W];
    assign previous_of[i] = kept[(WAYS+i)*W +: W];
end

for (i = 0; i < WAYS - 1; i = i + 1) begin : link
    wire [WAYS-1:0] points_up, points_down;
    for (j = 0; j < WAYS; j = j + 1) begin : of_way
        assign points_up[j]   = next_of[j] == way_at[i+1];
        assign points_down[j] = previous_of[j] == way_at[i];
    end
    assign facts[2*i*WAYS +: 2*WAYS] =
        {~is_at[i*WAYS +: WAYS] | points_up, ~is_at[(i+1)*WAYS +: WAYS] | points_down};
end

// The lemmas lead the solver, case by case, to the ranks of the moving way's neighbours.
localparam LEMMAS = WAYS * WAYS + 3 * WAYS + 2 * WAYS * (WAYS - 1);
wire [W-1:0]    moving = logged_way[W-1:0];
wire [W-1:0]    newer  = next_of[moving];
wire [W-1:0]    older  = previous_of[moving];
wire [WAYS-1:0] is_moving, is_newer, is_older;  // a bit for each way
wire [WAYS-1:0] moving_at, newer_at, older_at;  // a bit for each rank

for (i = 0; i < WAYS; i = i + 1) begin : decoded
    assign {is_moving[i], is_newer[i], is_older[i]} = {moving == i[W-1:0], newer == i[W-1:0], older == i[W-1:0]};
    assign {moving_at[i], newer_at[i], older_at[i]} = {moving == way_at[i], newer == way_at[i], older == way_at[i]};
end

wire [WAYS-1:0]            flanked = {1'b1, newer_at[WAYS-1:1]} & {older_at[WAYS-2:0], 1'b1};
wire [WAYS*WAYS-1:0]       by_rank_and_way;
wire [WAYS-1:0]            by_rank = ~moving_at | flanked;
wire [WAYS-1:0]            is_listed = ~is_moving | {WAYS{|moving_at}};
wire [WAYS-1:0]            only_there;
wire [2*WAYS*(WAYS-1)-1:0] neighbours;
wire [LEMMAS-1:0]          lemmas = {neighbours, only_there, is_listed, by_rank, by_rank_and_way};

for (i = 0; i < WAYS; i = i + 1) begin : rank_case
    wire [WAYS-1:0] here = is_at[i*WAYS +: WAYS], only = 1 << i;
    assign by_rank_and_way[i*WAYS +: WAYS] = ~(here & is_moving) | {WAYS{flanked[i] && moving_at == only}};
    assign only_there[i] = (!newer_at[i] || newer_at == only) && (!older_at[i] || older_at == only);
    if (i < WAYS - 1)
        assign neighbours[2*i*WAYS +: 2*WAYS] = {
            !logged[0] || moving_at[0]      ? {WAYS{1'b1}} : ~here | (moving_at[i+1] ? is_older : ~is_older),
            !logged[0] || moving_at[WAYS-1] ? {WAYS{1'b1}} :
                ~is_at[(i+1)*WAYS +: WAYS] | (moving_at[i] ? is_newer : ~is_newer)};
end
