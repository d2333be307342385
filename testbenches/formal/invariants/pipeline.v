// Node k of a pipeline holds its part of the list as that was k steps ago. The head is node 0.
// A step is {an access was made, its way, the list before it}; an idle step names the oldest way.
localparam LIST = WAYS * W;
localparam STEP = 1 + W + LIST;

wire [NODES*STEP-1:0] no_history = {NODES{1'b0, {W{1'b0}}, counting_up}};
reg  [NODES*STEP-1:0] stored_history, next_history;
wire [NODES*STEP-1:0] history = fresh ? no_history : stored_history;
reg  [LIST-1:0]       list;
reg                   closing;
integer port, r;

always @* begin
    next_history = history;
    list         = order;
    for (port = 0; port < PORTS; port = port + 1) begin
        next_history =
            logged[port] ? {next_history, 1'b1, logged_way[port*W +: W], list} :
            FREE_RUNNING ? {next_history, 1'b0, list[W-1:0], list} : next_history;
        closing = 0;
        for (r = 0; r < WAYS - 1; r = r + 1) begin
            closing = closing || (logged[port] && list[r*W +: W] == logged_way[port*W +: W]);
            list[r*W +: W] = closing ? list[(r+1)*W +: W] : list[r*W +: W];
        end
        list[LIST-1 -: W] = logged[port] ? logged_way[port*W +: W] : list[LIST-1 -: W];
    end
end

always @(posedge clk) stored_history <= rst ? no_history : next_history;

wire [WAYS-1:0]       entry_is_right;
wire [NODES*WAYS-1:0] step_is_right;
wire [W-1:0]          token [0:NODES-1];
wire [WAYS-1:0]       moves [0:NODES-1];  // the entries that the step moves

assign entry_is_right[HEAD-1:0] = {HEAD{kept[HEAD*W-1:0] == order[HEAD*W-1:0]}};

for (i = 0; i < NODES; i = i + 1) begin : stage
    localparam FIRST = HEAD + i * NODE_SIZE;
    wire            made;
    wire [W-1:0]    sought;
    wire [LIST-1:0] earlier;
    wire [LIST-1:0] later  = i == 0 ? order : history[(i == 0 ? 0 : i-1)*STEP +: LIST];
    wire [LIST-1:0] behind = {sought, earlier[LIST-1:W]};
    wire [WAYS-1:0] holds_way, moved;

    assign {made, sought, earlier} = history[i*STEP +: STEP];
    assign token[i] = sought;
    assign moves[i] = moved;

    for (j = 0; j < WAYS; j = j + 1) begin : place
        assign holds_way[j] = earlier[j*W +: W] == sought;
        if (j == 0)            assign moved[j] = made && holds_way[j];
        else if (j < WAYS - 1) assign moved[j] = moved[j-1] || (made && holds_way[j]);
        else                   assign moved[j] = moved[j-1];

        if (j < FIRST)
            assign step_is_right[i*WAYS + j] = 1;
        else
            assign step_is_right[i*WAYS + j] = (made || !holds_way[j]) &&
                later[j*W +: W] == (moved[j] ? behind[j*W +: W] : earlier[j*W +: W]);

        if (j >= FIRST && (j < FIRST + NODE_SIZE || i == NODES - 1))
            assign entry_is_right[j] = kept[j*W +: W] == earlier[j*W +: W];
    end
end

// The scheme's own file says where it keeps the steps that are under way.
localparam FACTS = WAYS + NODES * WAYS + NODES;
wire [NODES-1:0] token_is_right;
wire [FACTS-1:0] facts = {token_is_right, entry_is_right, step_is_right};
