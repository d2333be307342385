// A token is its step's way. From a node's first match bit onward, the step moves its entries.
localparam MATCHES = LIST - HEAD;
localparam TOKENS  = MATCHES + WAYS - 1;

for (i = 0; i < NODES; i = i + 1) begin : passed
    localparam FIRST = HEAD + i * NODE_SIZE;
    localparam SIZE  = i < NODES - 1 ? NODE_SIZE : WAYS - 1 - FIRST;
    wire [SIZE-1:0] matched;

    for (j = 0; j < SIZE; j = j + 1) begin : slot
        assign matched[j] = |kept[MATCHES + FIRST +: j+1];
    end

    assign token_is_right[i] = kept[TOKENS + i*W +: W] == token[i] && matched == moves[i][FIRST +: SIZE];
end
