// Re-reference interval prediction: two bits for each way, all 3 after reset.
localparam BITS = 2 * WAYS;
localparam [BITS-1:0] START = {BITS{1'b1}};

function [1:0] highest(input [BITS-1:0] predictions, input [WAYS-1:0] locks);
    integer w;
    begin
        highest = 0;
        for (w = 0; w < WAYS; w = w + 1)
            highest = !locks[w] && predictions[2*w +: 2] > highest ? predictions[2*w +: 2] : highest;
    end
endfunction

// A fill raises every way, to 3 at most, until an unlocked one is at 3. The hint says what is predicted.
function [BITS-1:0] after(input [BITS-1:0] old, input [W-1:0] used, input is_fill, input integer port, input [WAYS-1:0] locks);
    reg [1:0] rise;
    reg [2:0] raised;
    reg [1:0] told;
    integer w;
    begin
        told = hint[2*port +: 2];
        rise = is_fill ? 3 - highest(old, locks) : 0;
        for (w = 0; w < WAYS; w = w + 1) begin
            raised          = old[2*w +: 2] + rise;
            after[2*w +: 2] = used != w ? (raised > 3 ? 3 : raised) :
                               is_fill   ? (told == 0 ? demand[2*port +: 2] : told == 1 ? 2 : 3) :
                               told == 0 ? 0 : told == 3 ? 3 : raised;
        end
    end
endfunction

// The victim is the lowest of the unlocked ways with the highest prediction.
function [W-1:0] choose(input [BITS-1:0] now, input [WAYS-1:0] locks, input [WAYS*W-1:0] list);
    reg [1:0] most;
    integer w;
    begin
        most   = highest(now, locks);
        choose = 0;
        for (w = WAYS - 1; w >= 0; w = w - 1) choose = !locks[w] && now[2*w +: 2] == most ? w : choose;
    end
endfunction
