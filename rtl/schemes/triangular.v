{% block declare %}
{% endblock %}

{% block choose %}
// Row i has i bits, and starts at bit i*(i-1)/2. Its bit j is set when way j is newer than way i.
// The victim is the way that every other {% if w.lock %}unlocked {% endif %}way is newer than.
wire [WAYS-1:0] choice_mask;

generate
    for (i = 1; i < WAYS; i = i + 1) begin : contest
        wire [i-1:0] newer = current[i*(i-1)/2 +: i];
        wire [i-1:0] oldest_below;
        wire [i:0]   oldest;  // of ways 0 to i
{%- if w.lock %}

        assign oldest = {!locked[i] && (&(newer | locked[i-1:0])), oldest_below & (~newer | {i{locked[i]}})};
{%- else %}

        assign oldest = {&newer, oldest_below & ~newer};
{%- endif %}

        if (i == 1) begin : first
            assign oldest_below = {% if w.lock %}!locked[0]{% else %}1'b1{% endif %};
        end else begin : later
            assign oldest_below = contest[i-1].oldest;
        end
    end
endgenerate

assign choice_mask = contest[WAYS-1].oldest;
{% endblock %}

{% block update %}
// A touch clears its row, and sets its bit in the rows above.
generate
    for (i = 1; i < WAYS; i = i + 1) begin : row
        localparam START = i * (i - 1) / 2;
        wire clear = touched_mask[i]{% if w.free_running %} || rst{% endif %};
        assign {{ w.next }}[START +: i] = ({{ w.state }}[START +: i] | touched_mask[i-1:0]) & ~{i{clear}};
    end
endgenerate
{% endblock %}
