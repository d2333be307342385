// A set-associative, write-back, write-allocate cache with 32-byte lines and 32-bit words.
// Hits flow at one a cycle. A miss holds up later requests until memory answers.
//
// Its replacement unit comes from lrugen, with the same ways and sets. Any scheme will do,
// but tdif has one more input:
//   lrugen --scheme triangular --ways 8 --sets 512 --storage ram --empty-first --one-hot \
//          --name cache_lru -o cache_lru.v

module cache #(
    parameter WAYS = 8,
    parameter SETS = 512  // at least 2; only a power of two avoids a divider
) (
    input  wire         clk,
    input  wire         rst,

    // A request is taken at an edge where both valid and ready are high.
    input  wire         req_valid,
    output wire         req_ready,
    input  wire         req_write,
    input  wire [31:2]  req_address,
    input  wire [31:0]  req_data,

    // One response for each request, in order.
    output wire         resp_valid,
    output wire         resp_miss,
    output wire [31:0]  resp_data,

    // Memory stalls for as long as it likes. Read data comes with mem_ready.
    output wire         mem_valid,
    input  wire         mem_ready,
    output wire         mem_write,
    output wire [31:5]  mem_address,
    output wire [255:0] mem_write_data,
    input  wire [255:0] mem_read_data
);
    localparam SET_BITS   = $clog2(SETS);
    localparam TAG_BITS   = 28 - $clog2(SETS + 1);
    localparam ENTRY_BITS = 2 + TAG_BITS + 256;  // valid, dirty, tag, line
    localparam [26:0] SET_COUNT = SETS[26:0];

    // Stage 1 gives the set to the RAMs: the cache's own, and the one inside the unit.
    // Stage 2, in these registers, compares tags and answers.
    reg                clearing_q;  // after reset, set_q sweeps the sets to empty them
    reg                busy_q;
    reg                write_q;
    reg [SET_BITS-1:0] set_q;
    reg [TAG_BITS-1:0] tag_q;
    reg [2:0]          word_q;
    reg [31:0]         data_q;

    wire [26:0] req_set  = req_address[31:5] % SET_COUNT;
    wire [26:0] req_tag  = req_address[31:5] / SET_COUNT;
    wire        unused   = &{1'b0, req_set[26:SET_BITS], req_tag[26:TAG_BITS]};
    wire [26:0] wide_set = {{27 - SET_BITS{1'b0}}, set_q};

    // In a stall the held set is read again, so that stage 2 keeps seeing it.
    wire [SET_BITS-1:0] next_set = req_valid && req_ready ? req_set[SET_BITS-1:0] : set_q;

    wire [WAYS*ENTRY_BITS-1:0] entries;
    wire [WAYS-1:0] empty, match, victim;
    wire            lru_ready;
    wire            hit    = |match;
    wire [WAYS-1:0] chosen = hit ? match : victim;

    cache_lru lru (
        .clk       (clk),
        .rst       (rst),
        .set_index (next_set),
        .touch     (resp_valid),  // once for each request, as it ends: `victim` holds until then
        .hit       (hit),
        .way       (match),
        .empty     (empty),
        .victim    (victim),
        .ready     (lru_ready)
    );

    reg                valid, dirty;
    reg [TAG_BITS-1:0] tag;
    reg [255:0]        line;
    integer i;
    always @(*) begin
        {valid, dirty, tag, line} = {ENTRY_BITS{1'b0}};
        for (i = 0; i < WAYS; i = i + 1)
            if (chosen[i]) {valid, dirty, tag, line} = entries[i*ENTRY_BITS +: ENTRY_BITS];
    end

    // A miss writes a dirty victim back, which leaves it clean, and then fetches the new line.
    assign mem_valid      = busy_q && !hit;
    assign mem_write      = valid && dirty;
    assign mem_address    = {{27 - TAG_BITS{1'b0}}, mem_write ? tag : tag_q} * SET_COUNT + wide_set;
    assign mem_write_data = line;
    wire   answered       = mem_valid && mem_ready;

    reg [255:0] new_line;
    always @(*) begin
        new_line = hit ? line : mem_read_data;
        if (write_q) new_line[32*word_q +: 32] = data_q;
    end

    assign resp_valid = (busy_q && hit) || (answered && !mem_write);
    assign resp_miss  = !hit;
    assign resp_data  = new_line[32*word_q +: 32];
    assign req_ready  = !clearing_q && lru_ready && (!busy_q || resp_valid);

    wire                  store     = answered || (resp_valid && write_q);
    wire [ENTRY_BITS-1:0] new_entry = resp_valid ? {1'b1, write_q, tag_q, new_line}
                                                 : {!clearing_q, 1'b0, tag, line};

    genvar w;
    generate
        for (w = 0; w < WAYS; w = w + 1) begin : ways
            reg  [ENTRY_BITS-1:0] ram [0:SETS-1];
            reg  [ENTRY_BITS-1:0] entry_q;
            wire                  write = clearing_q || (store && chosen[w]);

            always @(posedge clk) begin
                if (write) ram[set_q] <= new_entry;
                entry_q <= write && set_q == next_set ? new_entry : ram[next_set];
            end

            assign entries[w*ENTRY_BITS +: ENTRY_BITS] = entry_q;
            assign empty[w] = !entry_q[ENTRY_BITS-1];
            assign match[w] = !empty[w] && entry_q[256 +: TAG_BITS] == tag_q;
        end
    endgenerate

    always @(posedge clk) begin
        if (rst) begin
            clearing_q <= 1'b1;
            busy_q     <= 1'b0;
            set_q      <= {SET_BITS{1'b0}};
        end else if (clearing_q) begin
            if (wide_set == SET_COUNT - 1'b1) clearing_q <= 1'b0;
            else set_q <= set_q + 1'b1;
        end else if (req_ready) begin
            busy_q  <= req_valid;
            write_q <= req_write;
            set_q   <= next_set;
            tag_q   <= req_tag[TAG_BITS-1:0];
            word_q  <= req_address[4:2];
            data_q  <= req_data;
        end
    end
endmodule
