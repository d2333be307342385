{% extends "rtl/scheme.v" %}

{% block state_bits %}(2 * WAYS + 2) * WAY_BITS{% endblock %}

{% block reset %}
// The list 0, 1, 2 and so on: the newer neighbours, the older neighbours, and the newest way.
function automatic [STATE_BITS-1:0] fn_in_order(input integer fn_length);
    integer fn_k;
    begin
        fn_in_order = 0;
        for (fn_k = 1; fn_k < fn_length; fn_k = fn_k + 1) begin
            fn_in_order[(fn_k-1)*WAY_BITS +: WAY_BITS]         = fn_k[WAY_BITS-1:0];
            fn_in_order[(fn_length+fn_k)*WAY_BITS +: WAY_BITS] = fn_k[WAY_BITS-1:0] - 1'b1;
            fn_in_order[(2*fn_length+1)*WAY_BITS +: WAY_BITS]  = fn_k[WAY_BITS-1:0];
        end
    end
endfunction

localparam [STATE_BITS-1:0] RESET_STATE = fn_in_order(WAYS);
{% endblock %}

{% block declare %}
// Where each part of the state starts. The links that point off either end are stale.
localparam NEXT     = 0;                    // each way's newer neighbour
localparam PREVIOUS = WAYS * WAY_BITS;      // each way's older neighbour
localparam OLDEST   = 2 * WAYS * WAY_BITS;
localparam NEWEST   = OLDEST + WAY_BITS;
{% endblock %}

{% block choose %}
wire [WAY_BITS-1:0] choice = current[OLDEST +: WAY_BITS];
{% endblock %}

{% block update %}
// The touched way's neighbours are joined, and it is linked in after the newest.
wire [WAY_BITS-1:0] next_of     [0:WAYS-1];
wire [WAY_BITS-1:0] previous_of [0:WAYS-1];
wire [WAY_BITS-1:0] oldest     = {{ w.state }}[OLDEST +: WAY_BITS];
wire [WAY_BITS-1:0] newest     = {{ w.state }}[NEWEST +: WAY_BITS];
wire [WAY_BITS-1:0] newer      = next_of[touched_way];
wire [WAY_BITS-1:0] older      = previous_of[touched_way];
wire                moves      = touched && touched_way != newest;
wire                was_oldest = touched_way == oldest;

assign {{ w.next }}[OLDEST +: WAY_BITS] = moves && was_oldest ? newer : oldest;
assign {{ w.next }}[NEWEST +: WAY_BITS] = touched ? touched_way : newest;

generate
    for (i = 0; i < WAYS; i = i + 1) begin : link
        assign next_of[i]     = {{ w.state }}[NEXT + i*WAY_BITS +: WAY_BITS];
        assign previous_of[i] = {{ w.state }}[PREVIOUS + i*WAY_BITS +: WAY_BITS];

        assign {{ w.next }}[NEXT + i*WAY_BITS +: WAY_BITS] =
            moves && newest == i               ? touched_way :
            moves && !was_oldest && older == i ? newer       : next_of[i];
        assign {{ w.next }}[PREVIOUS + i*WAY_BITS +: WAY_BITS] =
            moves && touched_way == i ? newest :
            moves && newer == i       ? older  : previous_of[i];
    end
endgenerate
{% endblock %}
