// Digit i counts the ways below i that are newer than way i.
localparam FACTS = WAYS - 1;
wire [FACTS-1:0] facts;

for (i = 1; i < WAYS; i = i + 1) begin : digit
    localparam BITS  = $clog2(i + 1);
    localparam START = i * BITS - 2 ** BITS + 1;
    reg [BITS-1:0] newer;
    integer k;

    always @* begin
        newer = 0;
        for (k = 0; k < i; k = k + 1)
            newer = newer + (ranks[k*W +: W] > ranks[i*W +: W]);
    end

    assign facts[i-1] = kept[START +: BITS] == newer;
end
