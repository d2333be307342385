{% block declare %}
// Row i has i bits, and starts at bit i*(i-1)/2. Its bit j is set when way j is newer than way i.
{% endblock %}

{% block choose %}
// The ways are the leaves of a binary tree. A node points to its upper half when each way of its
// lower half is newer than some {% if w.lock %}unlocked {% endif %}way there. So every state bit is read just once.
wire [WAYS-1:1] pointers;

generate
    for (i = 1; i < WAYS; i = i + 1) begin : node
        localparam SPAN = i & -i;
        localparam TOP  = i + SPAN < WAYS ? i + SPAN - 1 : WAYS - 1;

        for (j = i; j <= TOP; j = j + 1) begin : upper_way
            wire [SPAN-1:0] newer = current[j*(j-1)/2 + i - SPAN +: SPAN]{% if w.lock %} & ~{SPAN{locked[j]}}{% endif %};
            wire [SPAN-1:0] beaten;

            if (j == i) begin : first
                assign beaten = newer{% if w.lock %} | locked[i-1:i-SPAN]{% endif %};
            end else begin : later
                assign beaten = newer | upper_way[j-1].beaten;
            end
        end

        assign pointers[i] = &upper_way[TOP].beaten;
    end
endgenerate
{% endblock %}

{% block update %}
// A touch clears its row, and sets its bit in the rows above.
wire [WAYS-2:0] set_bits = touched_mask[WAYS-2:0]{% if w.may_fold_reset %} & ~{WAYS-1{rst}}{% endif %};

generate
    for (i = 1; i < WAYS; i = i + 1) begin : row
        localparam START = i * (i - 1) / 2;
        wire clear = touched_mask[i]{% if w.may_fold_reset %} || rst{% endif %};
        assign {{ w.next }}[START +: i] = ({{ w.state }}[START +: i] & ~{i{clear}}) | set_bits[i-1:0];
    end
endgenerate
{% endblock %}
