// A token is its step's way, and whether an earlier node held that way.
for (i = 0; i < NODES; i = i + 1) begin : passed
    assign token_is_right[i] = kept[LIST + i*(W+1) +: W+1] == {moves[i][HEAD + i*NODE_SIZE - 1], token[i]};
end
