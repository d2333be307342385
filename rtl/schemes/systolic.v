{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/list.v" as list %}

{% block about %}
The state is the way numbers in order of use, two to a node. An access passes one node in each cycle, as
a token, and from its way onward each entry takes the one behind it. With 4 ways, for a hit on way 1:

           node 0  token      node 1
  cycle 0   0 1                2 3
  cycle 1   0 2    1, found    2 3
  cycle 2   0 2                3 1
{% endblock %}

{% block sizes %}
localparam NODES = (WAYS + 1) / 2;
localparam TOKEN_BITS = WAY_BITS + 1;  // {found, way}
{% endblock %}

{% block state_bits %}WAYS * WAY_BITS + (NODES - 1) * TOKEN_BITS{% endblock %}

{% block constants %}
{{ list::constants() }}
{% endblock %}

{% block choose %}
// The list runs from the oldest way to the newest. Its far end lags, but its first entry never does.
wire [WAY_BITS-1:0] choice = state[WAY_BITS-1:0];
{% endblock %}

{% block update %}
// An access moves on by one node a cycle, as a token. From the entry that holds its way onward, each
// entry takes the one behind it, and the last takes the way itself.
wire [WAY_BITS-1:0] front [0:NODES-1];
wire [WAY_BITS-1:0] back [0:NODES-1];
wire [NODES-1:0] front_moves;

for (genvar i = 0; i < NODES; i++) begin : node
    localparam FRONT_PLACE = 2 * i;
    localparam BACK_PLACE = FRONT_PLACE + 1;
    localparam SENDS_AT = WAYS * WAY_BITS + i * TOKEN_BITS;  // where the state has its last token

    wire [WAY_BITS-1:0] token;
    assign front[i] = state[FRONT_PLACE*WAY_BITS +: WAY_BITS];
    assign next_state[FRONT_PLACE*WAY_BITS +: WAY_BITS] = {{ list::next_entry("FRONT_PLACE", "front[i]", "back[i]", "front_moves[i]") }};

    if (i == 0) begin : from_ports
        // When idle it sends the oldest way as not found, and no later node holds that.
        assign token = touched ? touched_way : front[i];
        assign front_moves[i] = touched && (at_front || front[i] == sought);
    end else begin : from_token
        assign token = state[SENDS_AT - TOKEN_BITS +: WAY_BITS];
        assign front_moves[i] = state[SENDS_AT-1] || front[i] == token;
    end

    if (i < NODES - 1) begin : inner
        // The next node works on the access before, so its new front is what follows this back.
        wire [WAY_BITS-1:0] behind = front_moves[i+1] ? back[i+1] : front[i+1];
        wire back_matches = i == 0 ? touched && back[i] == sought : back[i] == token;
        wire back_moves = front_moves[i] || back_matches;

        assign back[i] = state[BACK_PLACE*WAY_BITS +: WAY_BITS];
        assign next_state[BACK_PLACE*WAY_BITS +: WAY_BITS] = {{ list::next_entry("BACK_PLACE", "back[i]", "behind", "back_moves") }};
        assign next_state[SENDS_AT +: TOKEN_BITS] = {back_moves, token} & {TOKEN_BITS{!folded_rst}};
    end else if (BACK_PLACE < WAYS) begin : last_of_two
        // A match at the very end would change nothing, so it needs no comparator.
        assign back[i] = state[BACK_PLACE*WAY_BITS +: WAY_BITS];
        assign next_state[BACK_PLACE*WAY_BITS +: WAY_BITS] = {{ list::next_entry("BACK_PLACE", "back[i]", "token", "front_moves[i]") }};
    end else begin : last_of_one
        assign back[i] = token;
    end
end
{% endblock %}

{% block functions %}{{ list::functions() }}{% endblock %}
