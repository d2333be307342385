// Each node has a list of its own ways, which an access moves as it does the specification's.
// That list is the merge of its halves' lists, and the unit keeps which half each entry is from.
// A node at depth D holds every 2**D-th way. It numbers them from 0, and its halves are even and odd.
//
// A solver is slow to count, so the counts are in unary, and each step is spelt out place by place.
localparam PLACES = W * WAYS;
localparam CASES  = WAYS * (2 ** W - 1 + W);  // of a place, and how many entries before it are odd
localparam FACTS  = 3 * PLACES + CASES;
localparam LEMMAS = CASES;

wire [PLACES-1:0] is_kept, count_moved, adds_up;
wire [CASES-1:0]  merges, lemmas;
wire [FACTS-1:0]  facts = {is_kept, merges, adds_up, count_moved};

// Each level's lists interleaved, from the leaves up, and the places that the access moves.
wire [WAYS*W-1:0] lists [0:W];
wire [WAYS-1:0]   moves [0:W];
wire [W-1:0]      moving = logged_way[W-1:0];

reg stepped;
always @(posedge clk) stepped <= !rst && PORTS == 1;

assign lists[0] = 0;
assign moves[0] = logged[0] ? 1 << moving : 0;

for (l = 0; l < W; l = l + 1) begin : level
    localparam DEPTH  = W - 1 - l;
    localparam STRIDE = 2 ** DEPTH;
    localparam HALF   = 2 ** l;  // the most ways in one

    for (i = 0; i < STRIDE; i = i + 1) begin : node
        localparam ALL   = (WAYS - i + STRIDE - 1) / STRIDE;
        localparam ODD   = ALL / 2;
        localparam EVEN  = ALL - ODD;
        localparam START = DEPTH * WAYS - (STRIDE - 1) + i * (WAYS / STRIDE - 1) + (i < WAYS % STRIDE ? i : WAYS % STRIDE);

        wire [PORTS-1:0]       is_here;
        wire [PORTS*(l+1)-1:0] local_way;
        wire [ALL*(l+1)-1:0]   list;

        for (j = 0; j < PORTS; j = j + 1) begin : port
            assign is_here[j]                = logged[j] && (logged_way[j*W +: W] & STRIDE - 1) == i;
            assign local_way[j*(l+1) +: l+1] = logged_way[j*W + DEPTH +: l+1];
        end

        if (DEPTH == 0) assign list = order;
        else prove_spec #(.WAYS(ALL), .W(l + 1), .PORTS(PORTS)) spec (
            .clk(clk), .rst(rst), .fresh(fresh), .touch(is_here), .way(local_way), .locked({ALL{1'b0}}), .order(list));

        // Bit c of `odds[k]`: at least c of the first k entries are odd. The access comes after the last.
        wire [HALF+1:0] odds [0:ALL+1];
        wire [ALL:0]    found;
        assign odds[0]     = 1;
        assign odds[ALL+1] = local_way[0] ? {odds[ALL], 1'b1} : odds[ALL];
        assign found[0]    = 0;

        for (j = 0; j < ALL; j = j + 1) begin : place
            localparam SLOT = i + j * STRIDE;
            localparam AT   = l * WAYS + SLOT;
            wire [l:0]      entry = list[j*(l+1) +: l+1];
            wire [HALF+1:0] so_far = odds[j], with_it = odds[j+1], with_next = odds[j+2];
            reg  [HALF+1:0] due;

            assign lists[l+1][SLOT*W +: W] = entry;
            assign moves[l+1][SLOT]        = found[j+1];
            assign found[j+1] = found[j] || (is_here[0] && entry == local_way[l:0]);
            assign odds[j+1]  = entry[0] ? {so_far, 1'b1} : so_far;

            always @(posedge clk) due <= !found[j+1] ? with_it : local_way[0] ? with_next >> 1 : with_next;

            assign count_moved[AT] = !stepped || fresh || with_it[HALF:0] == due[HALF:0];
            assign adds_up[AT]     = !with_it[ODD+1] && with_it[j < EVEN ? 0 : j + 1 - EVEN];

            if (j < ALL - 1) assign is_kept[AT] = kept[START + j] == entry[0];
            else             assign is_kept[AT] = 1;

            genvar c;
            for (c = 0; c <= HALF; c = c + 1) begin : count
                localparam CASE      = WAYS * (HALF - 1 + l) + SLOT * (HALF + 1) + c;
                localparam HAS_EVEN  = j >= c && j - c < EVEN;
                localparam EVEN_SLOT = HAS_EVEN ? i + 2 * (j - c) * STRIDE : 0;
                localparam ODD_SLOT  = c < ODD ? i + (2 * c + 1) * STRIDE : 0;
                localparam LAST_ODD  = c > 0 && c <= ODD ? i + (2 * c - 1) * STRIDE : 0;

                // The entry is the next of its half.
                wire is_even = HAS_EVEN && entry == {lists[l][EVEN_SLOT*W +: W], 1'b0};
                wire is_odd  = c < ODD && entry == {lists[l][ODD_SLOT*W +: W], 1'b1};
                assign merges[CASE] = !so_far[c] || so_far[c+1] || is_even || is_odd;

                // The access is found by here just if it is found by as far in its half.
                wire found_below = (HAS_EVEN && moves[l][EVEN_SLOT]) || (LAST_ODD != 0 && moves[l][LAST_ODD]);
                assign lemmas[CASE] = !with_it[c] || with_it[c+1] || found[j+1] == found_below;
            end
        end
    end
end
