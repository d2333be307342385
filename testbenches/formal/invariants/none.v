// The rules hold in any state.
localparam FACTS = 1;
wire facts = 1;
