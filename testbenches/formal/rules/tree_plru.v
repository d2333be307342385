// Tree pseudo-LRU. Node 1 is the root, and node n has the children 2n and 2n+1. A 1 points up.
localparam BITS = 2 ** W;
localparam [BITS-1:0] START = 0;

// An access points each node on its path away from itself.
function [BITS-1:0] after(input [BITS-1:0] old, input [W-1:0] used, input is_fill, input integer port, input [WAYS-1:0] locks);
    integer level, node;
    for (level = 0; level < W; level = level + 1)
        for (node = BITS >> level + 1; node < BITS >> level; node = node + 1) begin
            after[0]    = 0;
            after[node] = {1'b1, used} >> level + 1 == node ? !used[level] : old[node];
        end
endfunction

// The nodes lead to the victim, but never into a half with no unlocked way.
function [W-1:0] choose(input [BITS-1:0] now, input [WAYS-1:0] locks, input [WAYS*W-1:0] list);
    reg leads_here;
    integer w, level;
    begin
        choose = 0;
        for (w = 0; w < WAYS; w = w + 1) begin
            leads_here = !locks[w];
            for (level = 0; level < W; level = level + 1)
                leads_here = leads_here &&
                    (now[BITS + w >> level + 1] == w[level] || (other_half(w, level) & ~locks) == 0);
            choose = leads_here ? w : choose;
        end
    end
endfunction
