// Drives the cache with random reads and writes, over a memory that stalls at random, and checks
// that every read returns the last value written. It prints the misses, and logs the requests
// to TRACE in Dinero's format, so that `lrugen eval` can count the misses too.

module cache_bench #(
    parameter WAYS     = 8,
    parameter SETS     = 512,
    parameter REQUESTS = 40000,
    parameter TRACE    = "cache.din"
) (
    input  wire clk,
    output reg  done   = 1'b0,
    output reg  passed = 1'b0
);
    localparam LINES = 1 << 14;  // of memory: 512 KB

    integer cycle = 0, sent = 0, answers = 0, misses = 0, write_backs = 0, wrong = 0;
    wire    rst = cycle == 0;

    // Marsaglia's xorshift, since $random differs between simulators.
    function [63:0] shuffle(input [63:0] seed);
        begin
            shuffle = seed ^ (seed << 13);
            shuffle = shuffle ^ (shuffle >> 7);
            shuffle = shuffle ^ (shuffle << 17);
        end
    endfunction

    reg [63:0] noise = 64'h9e3779b97f4a7c15;
    always @(posedge clk) noise <= shuffle(noise);

    reg          req_valid = 1'b0, req_write = 1'b0;
    reg  [31:0]  req_line = 0, req_data;
    reg  [2:0]   req_word;
    wire [31:2]  req_address = {req_line[26:0], req_word};
    wire         req_ready, resp_valid, resp_miss, mem_valid, mem_write;
    wire [31:0]  resp_data;
    wire [31:5]  mem_address;
    wire [255:0] mem_write_data;
    wire         mem_ready = noise[63:61] < 3;

    reg [255:0] memory [0:LINES-1];
    reg [31:0]  last_written [0:8*LINES-1];
    integer     trace, i;

    initial begin
        trace = $fopen(TRACE, "w");
        for (i = 0; i < 8 * LINES; i = i + 1) begin
            last_written[i] = ~i;
            memory[i / 8][32 * (i % 8) +: 32] = ~i;
        end
    end

    cache #(.WAYS(WAYS), .SETS(SETS)) cache (
        .clk(clk), .rst(rst),
        .req_valid(req_valid), .req_ready(req_ready), .req_write(req_write),
        .req_address(req_address), .req_data(req_data),
        .resp_valid(resp_valid), .resp_miss(resp_miss), .resp_data(resp_data),
        .mem_valid(mem_valid), .mem_ready(mem_ready), .mem_write(mem_write),
        .mem_address(mem_address), .mem_write_data(mem_write_data),
        .mem_read_data(mem_ready ? memory[mem_address[18:5]] : {4{noise}})
    );

    // Runs in one set come often, since they show up stale replacement state.
    wire [31:0] pick = {16'd0, noise[31:16]};
    wire        taken = req_valid && req_ready;
    always @(posedge clk) begin
        if (!rst && (!req_valid || req_ready)) begin
            req_valid <= noise[2:0] != 0 && sent + (taken ? 1 : 0) < REQUESTS;
            req_write <= noise[4:3] == 0;
            req_word  <= noise[7:5];
            req_data  <= noise[59:28];
            case (noise[10:8])
                0:       req_line <= req_line;
                1, 2:    req_line <= req_line % SETS + SETS * (pick % (WAYS + 2));
                3:       req_line <= pick % LINES;
                default: req_line <= pick % (WAYS * SETS * 5 / 4);
            endcase
        end
    end

    // At most one request is in flight, so one register holds what it should return.
    reg [31:0] expected;
    always @(posedge clk) begin
        cycle <= cycle + 1;
        if (!rst && !done) begin
            if (taken) begin
                $fdisplay(trace, "%0d %0h", req_write, {req_address, 2'b00});
                sent     <= sent + 1;
                expected <= req_write ? req_data : last_written[req_address[18:2]];
                if (req_write) last_written[req_address[18:2]] <= req_data;
            end
            if (resp_valid) begin
                answers <= answers + 1;
                if (resp_miss) misses <= misses + 1;
                if (resp_data !== expected) wrong <= wrong + 1;
            end
            if (mem_valid && mem_ready) begin
                if (mem_address[31:19] != 0) wrong <= wrong + 1;
                if (mem_write) begin
                    memory[mem_address[18:5]] <= mem_write_data;
                    write_backs <= write_backs + 1;
                end
            end
            if (answers == REQUESTS || cycle > SETS + 20 * REQUESTS) begin
                $display("%0s: %0d requests, %0d misses, %0d write-backs, %0d wrong",
                         TRACE, answers, misses, write_backs, wrong);
                $fclose(trace);
                passed <= answers == REQUESTS && wrong == 0;
                done   <= 1'b1;
            end
        end
    end
endmodule
