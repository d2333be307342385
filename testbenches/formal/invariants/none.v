// One way needs no state.
localparam FACTS = 1;
wire facts = order == 0;
