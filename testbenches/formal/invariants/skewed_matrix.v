// The rows are the specification's.
// A used way's row has a one for each column that neither it nor a newer way has cleared.
// So it has lost at most one for each newer way.
localparam FACTS = WAYS * (SIZE + 3);
wire [FACTS-1:0] facts;

for (i = 0; i < WAYS; i = i + 1) begin : row
    wire [SIZE-1:0] ones = kept[i*SIZE +: SIZE];
    reg  [SIZE-1:0] cleared;
    reg  [SIZE:0]   at_least;  // bit n: the row has n zeros or more
    reg             unused_are_older;
    integer k;

    always @* begin
        cleared          = 0;
        unused_are_older = 1;
        for (k = 0; k < WAYS; k = k + 1) begin
            cleared[k % SIZE] = cleared[k % SIZE] || ranks[k*W +: W] >= ranks[i*W +: W];
            unused_are_older     = unused_are_older && (used[k] || ranks[k*W +: W] < ranks[i*W +: W]);
        end
        at_least = 1;
        for (k = 0; k < SIZE; k = k + 1)
            at_least = ones[k] ? at_least : {at_least, 1'b1};
    end

    wire [SIZE:0] too_many = {SIZE+1{1'b1}} << 2 << (LAST - rank_of[i]);

    assign facts[i*(SIZE+3) +: SIZE+3] =
        {!used[i] || (at_least & too_many) == 0, !used[i] || unused_are_older, ones ~^ (used[i] ? ~cleared : {SIZE{1'b0}}),
         ones == ruled[i*SIZE +: SIZE]};
end
