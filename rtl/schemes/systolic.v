{% import "rtl/schemes/list.v" as list %}
{% block declare %}
localparam NODES      = (WAYS + 1) / 2;
{%- if c.nodes() > 1 %}
localparam TOKENS     = WAYS * WAY_BITS;  // where the tokens start in the state
localparam TOKEN_BITS = WAY_BITS + 1;     // {found, way}
{%- endif %}
{{ list::reset() }}
{% endblock %}

{% block choose %}
// The list runs from the oldest way to the newest. Its far end lags, but its first entry never does.
wire [WAY_BITS-1:0] choice = current[WAY_BITS-1:0];
{% endblock %}

{% block update %}
// An access moves on by one node a cycle, as a token. From the entry that holds its way onward,
// each entry takes the one behind it, and the last takes the way itself.
generate
    for (i = 0; i < NODES; i = i + 1) begin : node
        localparam FRONT = 2 * i;
        localparam BACK  = FRONT + 1;

        wire [WAY_BITS-1:0] front = {{ w.state }}[FRONT*WAY_BITS +: WAY_BITS];
        wire [WAY_BITS-1:0] back, token;
        wire                front_moves;

        if (i == 0) begin : from_ports
            // When idle it sends the oldest way as not found, and no later node holds that.
            assign token       = touched ? touched_way : front;
            assign front_moves = touched && ({% if w.compares_port %}!hit || {% endif %}front == {{ list::sought() }});
        end{% if c.nodes() > 1 %} else begin : from_token
            wire found;
            assign {found, token} = {{ w.state }}[TOKENS + (i-1)*TOKEN_BITS +: TOKEN_BITS];
            assign front_moves    = found || front == token;
        end{% endif %}

        assign {{ w.advanced }}[FRONT*WAY_BITS +: WAY_BITS] =
            {{ list::next_entry("FRONT", "front", "back", "front_moves") }};
{%- if c.nodes() > 1 %}

        if (i < NODES - 1) begin : inner
            // The next node works on the access before, so its new front is what follows `back`.
            wire [WAY_BITS-1:0] behind = node[i+1].front_moves ? node[i+1].back : node[i+1].front;
            wire back_moves = front_moves || (i == 0 ? touched && back == {{ list::sought() }} : back == token);

            assign back = {{ w.state }}[BACK*WAY_BITS +: WAY_BITS];
            assign {{ w.advanced }}[BACK*WAY_BITS +: WAY_BITS] =
                {{ list::next_entry("BACK", "back", "behind", "back_moves") }};
            assign {{ w.advanced }}[TOKENS + i*TOKEN_BITS +: TOKEN_BITS] =
                {back_moves, token}{% if w.may_fold_reset %} & ~{TOKEN_BITS{rst}}{% endif %};
        end
{%- endif %}

        if (BACK == WAYS - 1) begin : last_of_two
            // A match at the very end would change nothing, so it needs no comparator.
            assign back = {{ w.state }}[BACK*WAY_BITS +: WAY_BITS];
            assign {{ w.advanced }}[BACK*WAY_BITS +: WAY_BITS] =
                {{ list::next_entry("BACK", "back", "token", "front_moves") }};
        end
{%- if c.0.ways % 2 == 1 %}

        if (BACK == WAYS) begin : last_of_one
            assign back = token;
        end
{%- endif %}
    end
endgenerate
{% endblock %}
