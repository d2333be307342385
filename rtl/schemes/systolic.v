{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/list.v" as list %}

{% block sizes %}
localparam NODES      = (WAYS + 1) / 2;
localparam TOKEN_BITS = WAY_BITS + 1;  // {found, way}
{% endblock %}

{% block state_bits %}WAYS * WAY_BITS + (NODES - 1) * TOKEN_BITS{% endblock %}

{% block reset %}
{{ list::reset() }}
{% endblock %}

{% block declare %}
localparam TOKENS = WAYS * WAY_BITS;  // where the tokens start in the state
{% endblock %}

{% block choose %}
// The list runs from the oldest way to the newest. Its far end lags, but its first entry never does.
wire [WAY_BITS-1:0] choice = current[WAY_BITS-1:0];
{% endblock %}

{% block update %}
// An access moves on by one node a cycle, as a token. From the entry that holds its way onward,
// each entry takes the one behind it, and the last takes the way itself.
wire [WAY_BITS-1:0] front [0:NODES-1];
wire [WAY_BITS-1:0] back  [0:NODES-1];
wire [NODES-1:0]    front_moves;

generate
    for (i = 0; i < NODES; i = i + 1) begin : node
        localparam FRONT = 2 * i;
        localparam BACK  = FRONT + 1;

        wire [WAY_BITS-1:0] token;

        assign front[i] = {{ w.state }}[FRONT*WAY_BITS +: WAY_BITS];

        if (i == 0) begin : from_ports
            // When idle it sends the oldest way as not found, and no later node holds that.
            assign token          = touched ? touched_way : front[i];
            assign front_moves[i] = touched && ({% if w.compares_port %}!{{ w.hit }} || {% endif %}front[i] == {{ w.sought() }});
        end else begin : from_token
            wire found;
            assign {found, token} = {{ w.state }}[TOKENS + (i-1)*TOKEN_BITS +: TOKEN_BITS];
            assign front_moves[i] = found || front[i] == token;
        end

        assign {{ w.advanced }}[FRONT*WAY_BITS +: WAY_BITS] =
            {{ list::next_entry("FRONT", "front[i]", "back[i]", "front_moves[i]") }};

        if (i < NODES - 1) begin : inner
            // The next node works on the access before, so its new front is what follows this back.
            wire [WAY_BITS-1:0] behind = front_moves[i+1] ? back[i+1] : front[i+1];
            wire back_moves = front_moves[i] || (i == 0 ? touched && back[i] == {{ w.sought() }} : back[i] == token);

            assign back[i] = {{ w.state }}[BACK*WAY_BITS +: WAY_BITS];
            assign {{ w.advanced }}[BACK*WAY_BITS +: WAY_BITS] =
                {{ list::next_entry("BACK", "back[i]", "behind", "back_moves") }};
            assign {{ w.advanced }}[TOKENS + i*TOKEN_BITS +: TOKEN_BITS] =
                {back_moves, token}{% if w.may_fold_reset %} & ~{TOKEN_BITS{rst}}{% endif %};
        end

        if (BACK == WAYS - 1) begin : last_of_two
            // A match at the very end would change nothing, so it needs no comparator.
            assign back[i] = {{ w.state }}[BACK*WAY_BITS +: WAY_BITS];
            assign {{ w.advanced }}[BACK*WAY_BITS +: WAY_BITS] =
                {{ list::next_entry("BACK", "back[i]", "token", "front_moves[i]") }};
        end

        if (BACK == WAYS) begin : last_of_one
            assign back[i] = token;
        end
    end
endgenerate
{% endblock %}
