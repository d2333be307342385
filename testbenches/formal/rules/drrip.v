// A demand fill predicts 2 in an SRRIP leader, is bimodal in a BRRIP leader, and elsewhere follows psel.
localparam SHARED_BITS = 15;
localparam [SHARED_BITS-1:0] SHARED_START = {10'd511, 5'd0};
reg [SHARED_BITS-1:0] shared, next_shared;
reg [2*PORTS-1:0]     demand;
reg [9:0]             psel;
reg [4:0]             tick;
reg                   is_demand_fill, in_srrip, in_brrip, is_bimodal;

always_comb begin
    {psel, tick} = shared;
    for (int q = 0; q < PORTS; q++) begin
        is_demand_fill = anywhere[q] && fill[q] && hint[2*q +: 2] == 0;
        in_srrip       = leads(sets[q*SET_BITS +: SET_BITS], 0);
        in_brrip       = leads(sets[q*SET_BITS +: SET_BITS], 1);
        is_bimodal     = in_brrip || (!in_srrip && psel >= 512);

        demand[2*q +: 2] = !is_bimodal || tick == 31 ? 2 : 3;
        tick = tick + (is_demand_fill && is_bimodal);
        psel = psel + (is_demand_fill && in_srrip && psel != 1023) - (is_demand_fill && in_brrip && psel != 0);
    end
    next_shared = {psel, tick};
end

