{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/tree.v" as tree %}

{% block state_bits %}WAYS * (WAYS - 1) / 2{% endblock %}

{% block declare %}
// Row i has i bits, and starts at bit i*(i-1)/2. Its bit j is set when way j is newer than way i.
{%- if w.wants_fast_mask() %}

function automatic [WAYS-1:0] fn_at_every_level(input [WAY_BITS*WAYS-1:0] fn_levels);
    integer fn_k;
    begin
        fn_at_every_level = {WAYS{1'b1}};
        for (fn_k = 0; fn_k < WAY_BITS; fn_k = fn_k + 1)
            fn_at_every_level = fn_at_every_level & fn_levels[fn_k*WAYS +: WAYS];
    end
endfunction
{%- endif %}
{% endblock %}

{% block choose %}
{%- let has_mask = w.wants_fast_mask() %}
{%- let has_pointers = !(has_mask && w.one_hot) %}
// The ways are the leaves of a binary tree, and each state bit belongs to one of its nodes.
{%- if has_pointers %}
// A node points to its upper half when each way of its lower half is newer than some {% if w.lock %}unlocked {% endif %}way there.
wire [WAYS-1:1] pointers;
{%- endif %}
{%- if has_mask %}

// The oldest way is older than the other half of every node above it.
wire [WAY_BITS*WAYS-1:0] older;
wire [WAYS-1:0]          choice_mask = fn_at_every_level(older){% if w.lock %} & ~locked{% endif %};
{%- endif %}

generate
    for (i = 1; i < WAYS; i = i + 1) begin : node
        {{ tree::halves() }}
        localparam ROWS = TOP - i + 1;
{%- if has_mask %}
        localparam LEVEL_START = $clog2(SPAN) * WAYS;
{%- endif %}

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
        wire [SPAN-1:0]      beaten = fn_in_any(newer);

        for (j = i; j <= TOP; j = j + 1) begin : upper_way
            wire [SPAN-1:0] part = current[j*(j-1)/2 + i - SPAN +: SPAN];

            assign newer[(j-i)*SPAN +: SPAN] = part{% if w.lock %} & ~{SPAN{locked[j]}}{% endif %};
{%- if has_mask %}
            assign older[LEVEL_START + j]    = &{% if w.lock %}(part | locked[i-1:i-SPAN]){% else %}part{% endif %};
{%- endif %}
        end
{% if has_pointers %}
        assign pointers[i] = &{% if w.lock %}(beaten | locked[i-1:i-SPAN]){% else %}beaten{% endif %};
{%- endif %}
{%- if has_mask %}
        assign older[LEVEL_START + i - SPAN +: SPAN] = ~beaten;
{%- endif %}
    end
{%- if has_mask %}

    // The last ways may have no other half at some levels.
    for (i = 0; i < WAY_BITS; i = i + 1) begin : level
        localparam REST = WAYS % 2 ** (i + 1);

        if (REST > 0 && REST <= 2 ** i) begin : unopposed
            assign older[(i+1)*WAYS-1 -: REST] = {REST{1'b1}};
        end
    end
{%- endif %}
endgenerate
{% endblock %}

{% block update %}
// A touch clears its row, and sets its bit in the rows above.
wire [WAYS-2:0] set_bits = touched_mask[WAYS-2:0]{% if w.may_fold_reset && !w.wants_fast_mask() %} & ~{WAYS-1{rst}}{% endif %};

generate
    for (i = 1; i < WAYS; i = i + 1) begin : row
        localparam START = i * (i - 1) / 2;
        wire clear = touched_mask[i]{% if w.may_fold_reset %} || rst{% endif %};
        assign {{ w.next }}[START +: i] = ({{ w.state }}[START +: i] & ~{i{clear}}) | set_bits[i-1:0];
    end
endgenerate
{% endblock %}
