// Gives macro_lru random look-ups, stalls and touches, and counts the macro's reads and writes. It
// checks that nothing is read without a look-up, and that in each cycle the victim is that of the
// same scheme in flip-flops:
//   lrugen --scheme merge-tree --ways 8 --sets 64 --name lru_flops -o lru_flops.v

module macro_bench;
    parameter WAYS       = 8;
    parameter SET_BITS   = 6;
    parameter STATE_BITS = 17;
    parameter CYCLES     = 3000;

    localparam WAY_BITS = $clog2(WAYS);

    reg                 clk = 1'b0, rst = 1'b1, lookup = 1'b0, touch = 1'b0, hit = 1'b1;
    reg  [SET_BITS-1:0] set_index = 0, looked_up = 0;
    reg  [WAY_BITS-1:0] way = 0;
    wire [WAY_BITS-1:0] victim, expected;
    wire                ready;

    macro_lru #(.WAY_BITS(WAY_BITS), .SET_BITS(SET_BITS), .STATE_BITS(STATE_BITS)) in_macro (
        .clk(clk), .rst(rst), .ready(ready), .lookup(lookup), .set_index(set_index),
        .touch(touch), .hit(hit), .way(way), .victim(victim)
    );

    // Flip-flops take the set in the cycle of the touch.
    always @(posedge clk) if (lookup) looked_up <= set_index;

    lru_flops in_flops (
        .clk(clk), .rst(rst), .set_index(looked_up), .touch(touch), .hit(hit), .way(way),
        .victim(expected)
    );

    task cycle;
        begin
            #1 clk = 1'b1;
            #1 clk = 1'b0;
        end
    endtask

    integer seed = 1, touches = 0, reads = 0, writes = 0, needless = 0, wrong = 0;
    initial begin
        cycle;
        rst = 1'b0;
        repeat ((1 << SET_BITS) + 2) if (!ready) cycle;
        lookup = 1'b1;
        cycle;

        repeat (CYCLES) begin
            lookup = $random(seed) % 2 != 0;
            touch  = $random(seed) % 2 != 0;
            hit    = $random(seed) % 4 != 0;
            way    = $unsigned($random(seed)) % WAYS;
            if ($random(seed) % 2 == 0) set_index = $random(seed);

            #1 touches = touches + touch;
            reads  = reads + in_macro.sram.re;
            writes = writes + in_macro.sram.we;
            if (!lookup && in_macro.sram.re !== 1'b0) needless = needless + 1;
            if (victim !== expected) wrong = wrong + 1;
            cycle;
        end
        $display("touches %0d, reads %0d, writes %0d, needless reads %0d, wrong victims %0d",
                 touches, reads, writes, needless, wrong);
        if (needless + wrong == 0) $display("PASSED");
        else $display("FAILED");
    end
endmodule
