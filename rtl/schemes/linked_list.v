{% extends "rtl/scheme.v" %}

{% block about %}
Each way names its neighbours in order of use, and two more entries name the ends. The links that
point off either end are stale. With 4 ways, after hits on ways 2 and 0:

  oldest -> 1 <-> 3 <-> 2 <-> 0 <- newest
{% endblock %}

{% block state_bits %}(2 * WAYS + 2) * WAY_BITS{% endblock %}

{% block constants %}
// Where each part of the state starts, after each way's newer neighbour.
localparam OLDER_AT = WAYS * WAY_BITS;
localparam OLDEST_AT = 2 * OLDER_AT;
localparam NEWEST_AT = OLDEST_AT + WAY_BITS;
localparam [STATE_BITS-1:0] RESET_STATE = linked_in_order(WAYS);

// The list 0, 1, 2 and so on: the newer neighbours, the older neighbours, and the newest way.
function [STATE_BITS-1:0] linked_in_order(input integer entry_count);
    linked_in_order = {STATE_BITS{1'b0}};
    for (int k = 1; k < entry_count; k++) begin
        linked_in_order[(k-1)*WAY_BITS +: WAY_BITS] = WAY_BITS'(k);
        linked_in_order[(entry_count+k)*WAY_BITS +: WAY_BITS] = WAY_BITS'(k - 1);
        linked_in_order[(2*entry_count+1)*WAY_BITS +: WAY_BITS] = WAY_BITS'(k);
    end
endfunction
{% endblock %}

{% block choose %}
wire [WAY_BITS-1:0] choice = state[OLDEST_AT +: WAY_BITS];
{% endblock %}

{% block newest %}
wire is_newest = state[NEWEST_AT +: WAY_BITS] == way_number;
{% endblock %}

{% block update %}
// The touched way's neighbours are joined, and it is linked in after the newest.
wire [WAY_BITS-1:0] newer_of [0:WAYS-1];
wire [WAY_BITS-1:0] older_of [0:WAYS-1];
wire [WAY_BITS-1:0] oldest = state[OLDEST_AT +: WAY_BITS];
wire [WAY_BITS-1:0] newest = state[NEWEST_AT +: WAY_BITS];
wire [WAY_BITS-1:0] newer = newer_of[touched_way];
wire [WAY_BITS-1:0] older = older_of[touched_way];
wire moves = touched && touched_way != newest;
wire was_oldest = touched_way == oldest;

assign next_state[OLDEST_AT +: WAY_BITS] = moves && was_oldest ? newer : oldest;
assign next_state[NEWEST_AT +: WAY_BITS] = touched ? touched_way : newest;

for (genvar i = 0; i < WAYS; i++) begin : link
    localparam [WAY_BITS-1:0] NUMBER = WAY_BITS'(i);

    assign newer_of[i] = state[i*WAY_BITS +: WAY_BITS];
    assign older_of[i] = state[OLDER_AT + i*WAY_BITS +: WAY_BITS];

    assign next_state[i*WAY_BITS +: WAY_BITS] =
        moves && newest == NUMBER ? touched_way : moves && !was_oldest && older == NUMBER ? newer : newer_of[i];
    assign next_state[OLDER_AT + i*WAY_BITS +: WAY_BITS] =
        moves && touched_way == NUMBER ? newest : moves && newer == NUMBER ? older : older_of[i];
end
{% endblock %}
