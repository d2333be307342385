// A demand fill predicts 2.
wire [2*PORTS-1:0] demand = {PORTS{2'd2}};

