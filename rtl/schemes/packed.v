{% block declare %}
// Digit i counts the ways below i that are newer than way i. It has just enough bits for 0 to i.
// The digits before it take i * BITS - 2 ** BITS + 1 bits in all.
{% endblock %}

{% block choose %}
// The victim is the highest way that is older than every way below it.
wire [WAYS-1:0]     highest_first;
wire [WAY_BITS-1:0] choice = LAST_WAY - first_set(highest_first);

assign highest_first[WAYS-1] = 1'b1;

generate
    for (i = 1; i < WAYS; i = i + 1) begin : oldest_so_far
        localparam BITS  = $clog2(i + 1);
        localparam START = i * BITS - 2 ** BITS + 1;
        assign highest_first[WAYS-1-i] = current[START +: BITS] == i;
    end
endgenerate
{% endblock %}

{% block update %}
// The touched way's digit is cleared. Each higher way that was newer than it counts one more.
generate
    for (i = 1; i < WAYS; i = i + 1) begin : position
        localparam BITS  = $clog2(i + 1);
        localparam START = i * BITS - 2 ** BITS + 1;

        // `newer` counts the ways below i that were newer than the touched way, once that is among them.
        wire [BITS-1:0] digit = {{ w.state }}[START +: BITS];
        wire [BITS-1:0] newer;
        wire            above;
        wire            overtaken = above && digit <= newer;

        if (i == 1) begin : first
            assign above = touched_mask[0];
            assign newer = 0;
        end else begin : later
            localparam BITS_BELOW = $clog2(i);
            wire [BITS_BELOW-1:0] newer_below =
                touched_mask[i-1]       ? position[i-1].digit :
                position[i-1].overtaken ? position[i-1].newer + 1'b1 : position[i-1].newer;

            assign above = position[i-1].above || touched_mask[i-1];
            if (BITS > BITS_BELOW) begin : wider
                assign newer = {1'b0, newer_below};
            end else begin : same_width
                assign newer = newer_below;
            end
        end

        assign {{ w.next }}[START +: BITS] = touched_mask[i] ? {BITS{1'b0}} : overtaken ? digit + 1'b1 : digit;
    end
endgenerate
{% endblock %}
