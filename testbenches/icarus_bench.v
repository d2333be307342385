// Plays vectors.txt through one probe, and prints what the probe observes.
// Usage: vvp bench.vvp +last=CYCLE [+first_traced=CYCLE]
`timescale 1ns / 1ps

module lrugen_top;
    localparam HALF_PERIOD = 50;
    // Sets an observation apart from anything that the unit prints itself.
    localparam [7:0] MARK = 1;

    reg clk = 0, load = 0;
    reg  [{{ probe.stimulus.bits() - 1 }}:0] stimulus;
    wire [{{ probe.observed.bits() - 1 }}:0] observed;
    reg  [63:0] cycle, first_traced, last;
    integer vectors, ignored;

    lrugen_probe probe (clk, load, stimulus, observed);

    initial begin
        if (!$value$plusargs("first_traced=%d", first_traced)) first_traced = -1;
        ignored = $value$plusargs("last=%d", last);
        vectors = $fopen("vectors.txt", "r");
        #HALF_PERIOD;
        for (cycle = 0; cycle <= last; cycle = cycle + 1) begin
            if (cycle == first_traced) begin
                $dumpfile("waveform.vcd");
                $dumpvars(0, probe);
            end
            ignored = $fscanf(vectors, "%h %*s", stimulus);
            {clk, load} = {cycle > 0, 1'b1};
            #HALF_PERIOD {clk, load} = 0;
            #HALF_PERIOD $display("%c%h", MARK, observed);
        end
        $finish;
    end
endmodule

{{ probe.verilog("lrugen_probe") }}
