// A non-blocking, write-through cache of one-word lines, in flip-flops. Requests go on while
// misses are outstanding, and memory may answer those in any order.
//
// One replacement unit serves every size:
//   lrugen --scheme triangular --ways 4 --sets 8 --parameters --reset async-low \
//          --decoupled --ports 2 --lock --empty-first --one-hot \
//          --name nonblocking_lru -o nonblocking_lru.v

module nonblocking_cache #(
    parameter WAYS         = 4,
    parameter SETS         = 8,  // a power of two, at least 2
    parameter ADDRESS_BITS = 12,
    parameter ID_BITS      = 3   // 2 ** ID_BITS misses can be outstanding
) (
    input  wire                    clk,
    input  wire                    rst_n,  // asynchronous

    // A request is taken at an edge where both valid and ready are high.
    input  wire                    req_valid,
    output wire                    req_ready,
    input  wire                    req_write,
    input  wire [ID_BITS-1:0]      req_id,  // of a read; no outstanding miss may have it
    input  wire [ADDRESS_BITS-1:0] req_address,
    input  wire [31:0]             req_data,

    // A read that hits is answered as it is taken, and one that misses when its fill comes.
    output wire                    hit_valid,
    output reg  [31:0]             hit_data,
    output wire                    late_valid,
    output wire [ID_BITS-1:0]      late_id,
    output wire [31:0]             late_data,

    // Memory acts on requests in order, and returns each read under its id, in any order.
    output wire                    mem_valid,
    input  wire                    mem_ready,
    output wire                    mem_write,
    output wire [ID_BITS-1:0]      mem_id,
    output wire [ADDRESS_BITS-1:0] mem_address,
    output wire [31:0]             mem_data,
    input  wire                    fill_valid,
    input  wire [ID_BITS-1:0]      fill_id,
    input  wire [31:0]             fill_data
);
    localparam SET_BITS = $clog2(SETS);
    localparam TAG_BITS = ADDRESS_BITS - SET_BITS;
    localparam IDS      = 1 << ID_BITS;

    wire [SET_BITS-1:0] req_set = req_address[SET_BITS-1:0];
    wire [TAG_BITS-1:0] req_tag = req_address[ADDRESS_BITS-1:SET_BITS];

    // Where each outstanding miss will put its line.
    reg  [SET_BITS-1:0] miss_set_q [0:IDS-1];
    reg  [WAYS-1:0]     miss_way_q [0:IDS-1];
    wire [SET_BITS-1:0] fill_set = miss_set_q[fill_id];
    wire [WAYS-1:0]     fill_way = miss_way_q[fill_id];

    // The ways of the request's set. A way is pending from its miss to its fill.
    wire [WAYS-1:0]    valid, pending, same_tag, victim;
    wire [32*WAYS-1:0] words;
    wire               no_victim;

    wire [WAYS-1:0] match    = same_tag & valid;
    wire            hit      = |match;
    wire            fetch    = !hit && !req_write;
    wire            on_order = |(same_tag & pending);
    wire            blocked  = on_order || (fetch && no_victim);
    wire            taken    = req_valid && req_ready;

    // Port 0 logs hits and port 1 logs fills, each to its own set. Locking the pending ways keeps
    // a second miss off them, though they are empty and may be the oldest.
    nonblocking_lru #(.WAYS(WAYS), .SETS(SETS)) lru (
        .clk       (clk),
        .rst_n     (rst_n),
        .set_index (req_set),
        .empty     (~valid),
        .locked    (pending),
        .victim    (victim),
        .no_victim (no_victim),
        .touch     ({fill_valid, taken && hit}),
        .hit       (2'b01),
        .touch_set ({fill_set, req_set}),
        .way       ({fill_way, match})
    );

    always @(posedge clk) begin
        if (taken && fetch) begin
            miss_set_q[req_id] <= req_set;
            miss_way_q[req_id] <= victim;
        end
    end

    genvar w;
    generate
        for (w = 0; w < WAYS; w = w + 1) begin : ways
            reg [SETS-1:0]     valid_q, pending_q;
            reg [TAG_BITS-1:0] tag_q  [0:SETS-1];
            reg [31:0]         word_q [0:SETS-1];

            wire claimed = taken && fetch && victim[w];
            wire filled  = fill_valid && fill_way[w];

            always @(posedge clk or negedge rst_n) begin
                if (!rst_n) begin
                    valid_q   <= {SETS{1'b0}};
                    pending_q <= {SETS{1'b0}};
                end else begin
                    if (claimed) {valid_q[req_set], pending_q[req_set]} <= 2'b01;
                    if (filled) {valid_q[fill_set], pending_q[fill_set]} <= 2'b10;
                end
            end

            always @(posedge clk) begin
                if (claimed) tag_q[req_set] <= req_tag;
                if (filled) word_q[fill_set] <= fill_data;
                if (taken && req_write && match[w]) word_q[req_set] <= req_data;
            end

            assign valid[w]          = valid_q[req_set];
            assign pending[w]        = pending_q[req_set];
            assign same_tag[w]       = tag_q[req_set] == req_tag;
            assign words[32*w +: 32] = word_q[req_set];
        end
    endgenerate

    integer i;
    always @(*) begin
        hit_data = 32'd0;
        for (i = 0; i < WAYS; i = i + 1)
            if (match[i]) hit_data = words[32*i +: 32];
    end

    wire needs_memory = req_write || fetch;

    assign req_ready = !blocked && (mem_ready || !needs_memory);
    assign hit_valid = taken && !needs_memory;
    assign mem_valid = req_valid && needs_memory && !blocked;

    assign {mem_write, mem_id, mem_address, mem_data} = {req_write, req_id, req_address, req_data};
    assign {late_valid, late_id, late_data}           = {fill_valid, fill_id, fill_data};
endmodule
