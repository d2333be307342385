// The word of the one way that is selected.
module multiplexer (
    input  wire [{{ ways * bits - 1 }}:0] words,
    input  wire [{{ ways - 1 }}:0] selected,
    output reg  [{{ bits - 1 }}:0] word
);
  integer way;
  always @(*) begin
    word = 0;
    for (way = 0; way < {{ ways }}; way = way + 1)
      if (selected[way]) word = word | words[way * {{ bits }} +: {{ bits }}];
  end
endmodule

