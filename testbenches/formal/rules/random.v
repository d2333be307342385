// A linear-feedback shift register, with XNOR taps at 17 and 14.
localparam BITS = 17;
localparam [BITS-1:0] START = SEED;

// A fill takes 14 steps.
function [BITS-1:0] after(input [BITS-1:0] old, input [W-1:0] used, input is_fill, input integer port, input [WAYS-1:0] locks);
    integer step;
    begin
        after = old;
        for (step = 0; step < 14; step = step + 1)
            after = is_fill ? {after[15:0], after[16] == after[13]} : old;
    end
endfunction

// The draw is the state, as a fraction, times the ways. Its bits lead down a binary tree to the
// victim, but never into a half with no unlocked way.
function [W-1:0] choose(input [BITS-1:0] now, input [WAYS-1:0] locks, input [WAYS*W-1:0] list);
    reg [BITS+W-1:0] draw;
    reg              leads_here;
    integer w, level;
    begin
        draw   = now * WAYS;
        choose = 0;
        for (w = 0; w < WAYS; w = w + 1) begin
            leads_here = !locks[w];
            for (level = 0; level < W; level = level + 1)
                leads_here = leads_here &&
                    (draw[BITS + level] == w[level] || (other_half(w, level) & ~locks) == 0);
            choose = leads_here ? w : choose;
        end
    end
endfunction
