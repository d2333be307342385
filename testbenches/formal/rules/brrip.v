// A demand fill is bimodal: it predicts 2 when the tick is 31, and otherwise 3.
localparam SHARED_BITS = 5;
localparam [SHARED_BITS-1:0] SHARED_START = 0;
reg [SHARED_BITS-1:0] shared, next_shared;
reg [2*PORTS-1:0]     demand;

always_comb begin
    next_shared = shared;
    for (int q = 0; q < PORTS; q++) begin
        demand[2*q +: 2] = next_shared == 31 ? 2 : 3;
        next_shared      = next_shared + (anywhere[q] && fill[q] && hint[2*q +: 2] == 0);
    end
end

