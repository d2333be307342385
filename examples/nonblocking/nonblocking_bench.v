// Drives the non-blocking cache with random reads and writes, over a memory that answers late and
// out of order. It checks that every read is right, that no two outstanding misses share a way,
// and that each miss takes the way that true LRU would. Halfway, it resets the cache between edges.

module nonblocking_bench;
    parameter WAYS     = 4;
    parameter SETS     = 8;
    parameter REQUESTS = 4000;

    localparam ADDRESS_BITS = 12, ID_BITS = 3, IDS = 1 << ID_BITS;

    reg                     clk = 1'b0, rst_n = 1'b1;
    reg                     req_valid = 1'b0, req_write, mem_ready, fill_valid = 1'b0;
    reg  [ID_BITS-1:0]      req_id, fill_id;
    reg  [ADDRESS_BITS-1:0] req_address = 0;
    reg  [31:0]             req_data, fill_data;
    wire                    req_ready, hit_valid, late_valid, mem_valid, mem_write;
    wire [ID_BITS-1:0]      late_id, mem_id;
    wire [ADDRESS_BITS-1:0] mem_address;
    wire [31:0]             hit_data, late_data, mem_data;

    nonblocking_cache #(
        .WAYS(WAYS), .SETS(SETS), .ADDRESS_BITS(ADDRESS_BITS), .ID_BITS(ID_BITS)
    ) cache (
        .clk(clk), .rst_n(rst_n),
        .req_valid(req_valid), .req_ready(req_ready), .req_write(req_write), .req_id(req_id),
        .req_address(req_address), .req_data(req_data),
        .hit_valid(hit_valid), .hit_data(hit_data),
        .late_valid(late_valid), .late_id(late_id), .late_data(late_data),
        .mem_valid(mem_valid), .mem_ready(mem_ready), .mem_write(mem_write), .mem_id(mem_id),
        .mem_address(mem_address), .mem_data(mem_data),
        .fill_valid(fill_valid), .fill_id(fill_id), .fill_data(fill_data)
    );

    reg [31:0] memory [0:(1 << ADDRESS_BITS)-1];
    reg [31:0] last_written [0:(1 << ADDRESS_BITS)-1];

    // Each outstanding miss: what memory read, what is right, when it began and the line it claimed.
    reg [IDS-1:0] outstanding = 0;
    reg [31:0]    fetched [0:IDS-1];
    reg [31:0]    expected [0:IDS-1];
    integer       began [0:IDS-1];
    integer       claimed [0:IDS-1];

    // When each line was last used; 0 if never.
    integer used [0:SETS*WAYS-1];

    integer seed = 1, now = 0, cycles = 0, requests = 0, hits = 0, fills = 0;
    integer overtaking = 0, peak = 0, wrong = 0, shared = 0, not_oldest = 0;

    function integer below(input integer limit);
        below = $unsigned($random(seed)) % limit;
    endfunction

    // The line that a one-hot way names in the request's set.
    function integer line_of(input [WAYS-1:0] way);
        line_of = req_address % SETS * WAYS + $clog2(way);
    endfunction

    function is_claimed(input integer line);
        integer id;
        begin
            is_claimed = 1'b0;
            for (id = 0; id < IDS; id = id + 1)
                if (outstanding[id] && claimed[id] == line) is_claimed = 1'b1;
        end
    endfunction

    task use_line(input integer line);
        begin
            now = now + 1;
            used[line] = now;
        end
    endtask

    task reset;
        integer line;
        begin
            {req_valid, fill_valid, outstanding} = 0;
            for (line = 0; line < SETS * WAYS; line = line + 1) used[line] = 0;
            #1 rst_n = 1'b0;
            #1 rst_n = 1'b1;
        end
    endtask

    // Most requests stay in the last set, so that its misses pile up.
    task offer_request;
        begin
            req_id      = below(IDS);
            req_valid   = requests < REQUESTS && !outstanding[req_id];
            req_write   = below(4) == 0;
            req_data    = $random(seed);
            req_address = SETS * below(2 * WAYS + 1)
                        + (below(4) == 0 ? below(SETS) : req_address % SETS);
        end
    endtask

    task offer_fill;
        begin
            fill_id    = below(IDS);
            fill_valid = outstanding[fill_id] && below(2) == 0;
            fill_data  = fill_valid ? fetched[fill_id] : 32'bx;
        end
    endtask

    task check_miss;
        integer line, other, count;
        begin
            line = line_of(cache.victim);
            if (is_claimed(line)) shared = shared + 1;
            for (other = line_of(1); other < line_of(1) + WAYS; other = other + 1)
                if (!is_claimed(other) && used[other] < used[line]) not_oldest = not_oldest + 1;

            outstanding[req_id] = 1'b1;
            expected[req_id]    = last_written[req_address];
            began[req_id]       = cycles;
            claimed[req_id]     = line;
            count = 0;
            for (other = 0; other < IDS; other = other + 1) count = count + outstanding[other];
            if (count > peak) peak = count;
        end
    endtask

    task check_request;
        begin
            requests = requests + 1;
            if (cache.hit) use_line(line_of(cache.match));
            if (req_write) begin
                last_written[req_address] = req_data;
            end else if (hit_valid) begin
                hits = hits + 1;
                if (hit_data !== last_written[req_address]) wrong = wrong + 1;
            end else begin
                check_miss;
            end
        end
    endtask

    task check_fill;
        integer id;
        reg     overtook;
        begin
            fills = fills + 1;
            if (!outstanding[late_id] || late_data !== expected[late_id]) wrong = wrong + 1;
            use_line(claimed[late_id]);
            outstanding[late_id] = 1'b0;
            overtook = 1'b0;
            for (id = 0; id < IDS; id = id + 1)
                if (outstanding[id] && began[id] < began[late_id]) overtook = 1'b1;
            overtaking = overtaking + overtook;
        end
    endtask

    integer address;
    reg     taken = 1'b0;
    initial begin
        for (address = 0; address < 1 << ADDRESS_BITS; address = address + 1) begin
            memory[address]       = ~address;
            last_written[address] = ~address;
        end
        reset;
        while ((requests < REQUESTS || outstanding != 0) && cycles < 50 * REQUESTS) begin
            if (taken && requests == REQUESTS / 2) reset;
            if (taken || !req_valid) offer_request;
            offer_fill;
            mem_ready = below(4) != 0;

            #1 taken = req_valid && req_ready;
            if (mem_valid && mem_ready && mem_write) memory[mem_address] = mem_data;
            if (mem_valid && mem_ready && !mem_write) fetched[mem_id] = memory[mem_address];
            if (taken) check_request;
            if (late_valid) check_fill;

            #1 clk = 1'b1;
            #1 clk = 1'b0;
            cycles = cycles + 1;
        end
        $display("requests %0d, read hits %0d, fills %0d, out of order %0d, most outstanding %0d",
                 requests, hits, fills, overtaking, peak);
        $display("wrong reads %0d, shared ways %0d, not oldest %0d", wrong, shared, not_oldest);
        if (requests == REQUESTS && outstanding == 0 && wrong + shared + not_oldest == 0)
            $display("PASSED");
        else
            $display("FAILED");
    end
endmodule
