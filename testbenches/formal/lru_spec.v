// What "least recently used" means: a list of the ways, where an access moves its way to the end.
// `oldest` is the first way in the list that is not locked. An exact unit's victim must equal it.

module {{ prefix }}_spec #(
    parameter WAYS  = 8,
    parameter W     = 3,  // bits in a way number
    parameter PORTS = 1   // accesses in a cycle, port 0 first
) (
    input  wire               clk,
    input  wire               rst,
    input  wire               fresh,   // the set counts as just reset, in this very cycle
    input  wire [PORTS-1:0]   touch,   // an access is made
    input  wire [PORTS*W-1:0] way,     // to this way, which exists
    input  wire [WAYS-1:0]    locked,
    output wire [WAYS*W-1:0]  order,   // the oldest way is in the low bits
    output reg  [W-1:0]       oldest
);
    // After reset way 0 is the oldest, and way WAYS-1 the newest.
    wire [WAYS*W-1:0] start;
    genvar k;
    for (k = 0; k < WAYS; k = k + 1) begin : place
        assign start[k*W +: W] = k;
    end

    reg [WAYS*W-1:0] stored, next;
    reg              found;
    integer p, r;

    assign order = fresh ? start : stored;
    always @({{ edges }}) if (rst) stored <= start; else stored <= next;

    always @* begin
        next = order;
        for (p = 0; p < PORTS; p = p + 1) begin
            // From the touched way onward the list closes up, and that way goes last.
            found = 0;
            for (r = 0; r < WAYS - 1; r = r + 1) begin
                found = found || (touch[p] && next[r*W +: W] == way[p*W +: W]);
                next[r*W +: W] = found ? next[(r+1)*W +: W] : next[r*W +: W];
            end
            next[(WAYS-1)*W +: W] = touch[p] ? way[p*W +: W] : next[(WAYS-1)*W +: W];
        end

        oldest = 0;
        for (r = WAYS - 1; r >= 0; r = r - 1)
            oldest = |(locked & (1 << order[r*W +: W])) ? oldest : order[r*W +: W];
    end
endmodule
