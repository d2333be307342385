{% block declare %}
localparam NODES      = (WAYS + 1) / 2;
{%- if c.nodes() > 1 %}
localparam TOKENS     = WAYS * WAY_BITS;  // where the tokens start in the state
localparam TOKEN_BITS = WAY_BITS + 1;     // {found, way}
{%- endif %}
{% include "rtl/schemes/list_reset.v" %}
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
        wire [WAY_BITS-1:0] front = {{ w.state }}[2*i*WAY_BITS +: WAY_BITS];
        wire [WAY_BITS-1:0] front_d, token;
        wire                front_moves;

        if (i == 0) begin : from_ports
            // When idle it sends the oldest way as not found, and no later node holds that.
            assign token       = touched ? touched_way : front;
            assign front_moves = touched && ({% if w.compares_port %}!hit || {% endif %}front == {{ w.sought() }});
        end{% if c.nodes() > 1 %} else begin : from_token
            wire found;
            assign {found, token} = {{ w.state }}[TOKENS + (i-1)*TOKEN_BITS +: TOKEN_BITS];
            assign front_moves    = found || front == token;
        end{% endif %}

        assign {{ w.advanced }}[2*i*WAY_BITS +: WAY_BITS] = front_d;

{%- if c.nodes() > 1 %}

        if (i < NODES - 1) begin : inner
            wire [WAY_BITS-1:0] back = {{ w.state }}[(2*i+1)*WAY_BITS +: WAY_BITS];
            wire back_moves = front_moves || (i == 0 ? touched && back == {{ w.sought() }} : back == token);

            // The next node is one access behind, so its new front is the entry behind `back`.
            assign front_d = {{ w.next_entry("2*i", "front", "back", "front_moves") }};
            assign {{ w.advanced }}[(2*i+1)*WAY_BITS +: WAY_BITS] =
                {{ w.next_entry("2*i + 1", "back", "node[i+1].front_d", "back_moves") }};
            assign {{ w.advanced }}[TOKENS + i*TOKEN_BITS +: TOKEN_BITS] = {back_moves, token}{% if w.free_running %} & ~{TOKEN_BITS{rst}}{% endif %};
        end
{%- endif %}

        if (i == NODES - 1) begin : last
{%- if c.0.ways % 2 == 0 %}
            // A match at the very end would change nothing, so it needs no comparator.
            wire [WAY_BITS-1:0] back = {{ w.state }}[(2*i+1)*WAY_BITS +: WAY_BITS];

            assign front_d = {{ w.next_entry("2*i", "front", "back", "front_moves") }};
            assign {{ w.advanced }}[(2*i+1)*WAY_BITS +: WAY_BITS] =
                {{ w.next_entry("2*i + 1", "back", "token", "front_moves") }};
{%- else %}
            assign front_d = {{ w.next_entry("2*i", "front", "token", "front_moves") }};
{%- endif %}
        end
    end
endgenerate
{% endblock %}
