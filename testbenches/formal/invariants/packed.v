// Digit i counts the ways below i that are newer than way i.
//
// A solver is slow to compare sums, so each is followed term by term, beside the same sum for
// the touched way.
localparam TERMS  = WAYS * (WAYS - 1) / 2;
localparam FACTS  = TERMS + WAYS - 1;
localparam LEMMAS = TERMS;

wire [WAYS-2:0]  is_kept;
wire [TERMS-1:0] sum_moved, lemmas;
wire [FACTS-1:0] facts = {is_kept, sum_moved};

wire [W-1:0]      moving = logged_way[W-1:0];
wire [WAYS*W-1:0] newer_than_moving;  // among the ways below each
assign newer_than_moving[W-1:0] = 0;

reg stepped;
always @(posedge clk) stepped <= !rst && PORTS == 1;

for (i = 1; i < WAYS; i = i + 1) begin : digit
    localparam BITS  = $clog2(i + 1);
    localparam START = i * BITS - 2 ** BITS + 1;

    wire               is_overtaken = rank_of[i] > touched_rank;
    wire [(i+1)*W-1:0] newer;
    assign newer[W-1:0] = 0;
    assign newer_than_moving[i*W +: W] = newer_than_moving[(i-1)*W +: W] + (rank_of[i-1] > touched_rank);
    assign is_kept[i-1] = kept[START +: BITS] == newer[i*W +: W];

    for (j = 1; j <= i; j = j + 1) begin : term
        localparam         AT   = i * (i - 1) / 2 + j - 1;
        localparam [W-1:0] WAY  = i;
        localparam [W-1:0] MOST = j;

        wire [W-1:0] sum        = newer[j*W +: W];
        wire [W-1:0] other      = newer_than_moving[j*W +: W];
        wire         is_counted = moving < MOST;
        reg  [W-1:0] due;

        always @(posedge clk)
            due <= !logged[0] ? sum : moving == WAY ? {W{1'b0}} : sum + (is_counted && is_overtaken);

        wire is_ordered = moving == WAY ? sum == other : is_overtaken ? sum <= other : sum >= other + is_counted;

        assign newer[j*W +: W] = newer[(j-1)*W +: W] + (rank_of[j-1] > rank_of[i]);
        assign sum_moved[AT]   = !stepped || fresh || sum == due;
        assign lemmas[AT]      = sum <= MOST && other <= MOST && (PORTS > 1 || !logged[0] || is_ordered);
    end
end
