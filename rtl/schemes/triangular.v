{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/tree.v" as tree %}

{% block state_bits %}WAYS * (WAYS - 1) / 2{% endblock %}

{% block declare %}
// Row i has i bits, and starts at bit i*(i-1)/2. Its bit j is set when way j is newer than way i.
{% endblock %}

{% block choose %}
// The ways are the leaves of a binary tree. A node points to its upper half when each way of its
// lower half is newer than some {% if w.lock %}unlocked {% endif %}way there. So every state bit is read just once.
wire [WAYS-1:1] pointers;

generate
    for (i = 1; i < WAYS; i = i + 1) begin : node
        {{ tree::halves() }}
        localparam ROWS = TOP - i + 1;

        // The ways of the lower half that are set in any of the rows.
        function automatic [SPAN-1:0] fn_in_any(input [ROWS*SPAN-1:0] fn_rows);
            integer fn_k;
            begin
                fn_in_any = 0;
                for (fn_k = 0; fn_k < ROWS; fn_k = fn_k + 1)
                    fn_in_any = fn_in_any | fn_rows[fn_k*SPAN +: SPAN];
            end
        endfunction

        wire [ROWS*SPAN-1:0] newer;

        for (j = i; j <= TOP; j = j + 1) begin : upper_way
            assign newer[(j-i)*SPAN +: SPAN] = current[j*(j-1)/2 + i - SPAN +: SPAN]{% if w.lock %} & ~{SPAN{locked[j]}}{% endif %};
        end

        assign pointers[i] = &{% if w.lock %}(fn_in_any(newer) | locked[i-1:i-SPAN]){% else %}fn_in_any(newer){% endif %};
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
