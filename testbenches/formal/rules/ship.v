// A demand fill goes by its signature's counter, which the leaders train.
localparam COUNTERS    = 2 ** SIGNATURE_BITS;
localparam LINE        = SIGNATURE_BITS + 1;  // {unused, signature}
localparam SHARED_BITS = SETS * WAYS * LINE + 3 * COUNTERS + 5;
localparam [SHARED_BITS-1:0] SHARED_START = { {COUNTERS{3'd1}}, 5'd0};
reg [SHARED_BITS-1:0]    shared, next_shared;
reg [2*PORTS-1:0]        demand;
reg [SETS*WAYS*LINE-1:0] lines;
reg [3*COUNTERS-1:0]     counters;
reg [4:0]                tick;
reg [2:0]                count;
reg [LINE-1:0]           line, old_line;
reg                      is_demand, in_set, here, rises, falls;

always_comb begin
    {lines, counters, tick} = shared;
    for (int q = 0; q < PORTS; q++) begin
        is_demand = hint[2*q +: 2] == 0;
        count     = 0;
        for (int c = 0; c < COUNTERS; c++)
            count = signature[q*SIGNATURE_BITS +: SIGNATURE_BITS] == c ? counters[3*c +: 3] : count;
        demand[2*q +: 2] = count == 7 ? 1 : count == 0 && tick != 31 ? 3 : 2;
        tick = tick + (anywhere[q] && fill[q] && is_demand && count == 0);

        {old_line, rises, falls} = 0;
        for (int s = 0; s < SETS; s++)
            for (int w = 0; w < WAYS; w++)
                if (SETS < 4 || leads(s, 0) || leads(s, 1)) begin
                    in_set   = sets[q*SET_BITS +: SET_BITS] == s;
                    here     = anywhere[q] && in_set && way[q*W +: W] == w;
                    line     = q == 0 && emptied && in_set ? 0 : lines[(s*WAYS + w)*LINE +: LINE];
                    old_line = here ? line : old_line;
                    rises    = rises || (here && !fill[q] && is_demand);
                    falls    = falls || (here && fill[q] && line[SIGNATURE_BITS]);
                    lines[(s*WAYS + w)*LINE +: LINE] =
                        here && fill[q]   ? {1'b1, signature[q*SIGNATURE_BITS +: SIGNATURE_BITS]} :
                        here && is_demand ? {1'b0, line[SIGNATURE_BITS-1:0]} : line;
                end

        for (int c = 0; c < COUNTERS; c++) begin
            count = counters[3*c +: 3];
            counters[3*c +: 3] = old_line[SIGNATURE_BITS-1:0] != c ? count :
                count + (rises && count != 7) - (falls && count != 0);
        end
    end
    next_shared = {lines, counters, tick};
end

