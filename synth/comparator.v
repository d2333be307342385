// Whether one way holds the line that is wanted.
module comparator (
    input  wire [{{ bits - 1 }}:0] stored, wanted,
    input  wire valid,
    output wire same
);
  assign same = valid && stored == wanted;
endmodule

