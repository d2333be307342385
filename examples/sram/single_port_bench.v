// Gives single_port_lru random accesses. It checks that no hit waits, and that each miss has the
// victim of the same scheme in flip-flops:
//   lrugen --scheme triangular --ways 8 --sets 64 --name lru_flops -o lru_flops.v

module single_port_bench;
    parameter WAYS       = 8;
    parameter SET_BITS   = 6;
    parameter STATE_BITS = 28;
    parameter ACCESSES   = 3000;

    localparam WAY_BITS = $clog2(WAYS);

    reg                 clk = 1'b0, rst = 1'b1, valid = 1'b0, hit = 1'b1;
    reg  [SET_BITS-1:0] set_index = 0;
    reg  [WAY_BITS-1:0] way = 0;
    wire [WAY_BITS-1:0] victim, expected;
    wire                done;

    single_port_lru #(.WAY_BITS(WAY_BITS), .SET_BITS(SET_BITS), .STATE_BITS(STATE_BITS)) in_sram (
        .clk(clk), .rst(rst), .valid(valid), .set_index(set_index), .hit(hit), .way(way),
        .done(done), .victim(victim)
    );

    lru_flops in_flops (
        .clk(clk), .rst(rst), .set_index(set_index), .touch(done), .hit(hit), .way(way),
        .victim(expected)
    );

    task cycle;
        begin
            #1 clk = 1'b1;
            #1 clk = 1'b0;
        end
    endtask

    integer seed = 1, hits = 0, misses = 0, late = 0, wrong = 0;
    initial begin
        cycle;
        rst = 1'b0;
        repeat (1 << SET_BITS) cycle;

        while (hits + misses < ACCESSES) begin
            valid = $random(seed) % 8 != 0;
            hit   = $random(seed) % 4 != 0;
            way   = $unsigned($random(seed)) % WAYS;
            if ($random(seed) % 4 == 0) set_index = $random(seed);

            if (valid && !hit) cycle;
            #1 if (valid) begin
                if (hit) hits = hits + 1;
                else misses = misses + 1;
                if (done !== 1'b1) late = late + 1;
                if (!hit && victim !== expected) wrong = wrong + 1;
            end
            cycle;
        end
        $display("hits %0d, misses %0d, late %0d, wrong victims %0d", hits, misses, late, wrong);
        if (late + wrong == 0) $display("PASSED");
        else $display("FAILED");
    end
endmodule
