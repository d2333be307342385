{% extends "rtl/scheme.v" %}

{# The ways and the first bit of node j, among the NODES at depth i. #}
{% macro node_place() -%}
localparam SIZE  = (WAYS - j + NODES - 1) / NODES;
            localparam START = i * WAYS - NODES + 1 + j * (WAYS / NODES - 1) + (j < WAYS % NODES ? j : WAYS % NODES);
{%- endmacro %}

{# Puts a node's list, at its full length, in `lists` from `at`. It leaves the block `parts` open. #}
{% macro list(state, lists, at) -%}
if (SIZE < FULL) begin : padded
                assign {{ lists }}[{{ at }} +: FULL-SIZE] = ALTERNATING[FULL-1:SIZE];
            end

            if (SIZE == 1) begin : leaf
                assign {{ lists }}[{{ at }} + 1] = 1'b0;
            end else begin : parts
                wire [SIZE-2:0] own     = {{ state }}[START +: SIZE-1];
                wire [SIZE-1:0] entries = {(^own) ^ (SIZE % 4 >= 2), own};

                assign {{ lists }}[{{ at }} + FULL-SIZE +: SIZE] = entries;
{%- endmacro %}

{# A node's stored entries, of which those in the mask `by` take the one behind. #}
{% macro shifted(by) -%}
{% if w.may_fold_reset -%}
((behind ^ flip) & ({{ by }} & live)) | ((own ^ flip) & (~{{ by }} & live))
{%- else -%}
(behind & {{ by }}) | (own & ~{{ by }})
{%- endif %}
{%- endmacro %}

{% block state_bits %}WAYS * WAY_BITS - 2 ** WAY_BITS + 1{% endblock %}

{% block reset %}
// The root of a tree parts the even ways from the odd, and the nodes at depth d part theirs by bit d.
// A node lists that bit of each of its ways, oldest first, but for the last, which parity gives.
// The state holds the nodes depth by depth. With the ways in order, every list alternates.
function automatic [STATE_BITS-1:0] fn_alternating(input integer fn_ways);
    integer fn_nodes, fn_node, fn_way, fn_bit;
    begin
        fn_alternating = 0;
        fn_bit         = 0;
        for (fn_nodes = 1; fn_nodes < fn_ways; fn_nodes = fn_nodes * 2)
            for (fn_node = 0; fn_node < fn_nodes; fn_node = fn_node + 1)
                for (fn_way = fn_node; fn_way + fn_nodes < fn_ways; fn_way = fn_way + fn_nodes) begin
                    fn_alternating[fn_bit] = (fn_way & fn_nodes) != 0;
                    fn_bit                 = fn_bit + 1;
                end
    end
endfunction

localparam [STATE_BITS-1:0] {% if w.may_fold_reset %}INVERTED{% else %}RESET_STATE{% endif %} = fn_alternating(WAYS);
{% endblock %}

{% block declare %}
// The logic is that of a full tree, in which the ways that do not exist are the oldest.
localparam HALF   = 2 ** (WAY_BITS - 1);
localparam LEAVES = 2 * HALF;
localparam BLOCK  = 4;
localparam [LEAVES-1:0] ALTERNATING = {HALF{2'b10}};

// The way that the first entries lead to. Node j of a depth with n nodes is bit n + j.
function automatic [WAY_BITS-1:0] fn_descend(input [LEAVES-1:0] fn_first);
    reg [WAY_BITS-1:0] fn_node;
    integer fn_depth;
    begin
        fn_descend = 0;
        for (fn_depth = 0; fn_depth < WAY_BITS; fn_depth = fn_depth + 1) begin
            fn_node              = fn_descend;
            fn_node[fn_depth]    = 1'b1;
            fn_descend[fn_depth] = fn_first[fn_node];
        end
    end
endfunction
{%- if w.lock %}

// The same for each node's first entry that is not locked, from all the lists of each depth.
function automatic [LEAVES-1:0] fn_first_unlocked(
    input [WAY_BITS*LEAVES-1:0] fn_lists,
    input [WAYS-1:0]            fn_locked
);
    reg [LEAVES-1:0] fn_found, fn_below;  // for each place in a list: is an unlocked way there or before?
    reg [HALF:0]     fn_evens, fn_odds, fn_even_found, fn_odd_found;  // bit n: of the first n of a half
    reg              fn_entry, fn_even, fn_odd, fn_odd_first;
    integer fn_depth, fn_node, fn_k;
    begin
        fn_first_unlocked  = 0;
        fn_found           = 0;
        fn_found[WAYS-1:0] = ~fn_locked;
        for (fn_depth = WAY_BITS - 1; fn_depth >= 0; fn_depth = fn_depth - 1) begin
            fn_below = fn_found;
            for (fn_node = 0; fn_node < 2 ** fn_depth; fn_node = fn_node + 1) begin
                fn_even_found = 0;
                fn_odd_found  = 0;
                for (fn_k = 0; fn_k < HALF >> fn_depth; fn_k = fn_k + 1) begin
                    fn_even_found[fn_k+1] = fn_below[fn_node * (HALF >> fn_depth) + fn_k];
                    fn_odd_found[fn_k+1]  = fn_below[fn_node * (HALF >> fn_depth) + fn_k + HALF];
                end

                fn_evens     = 1;
                fn_odds      = 1;
                fn_odd_first = 1'b0;
                for (fn_k = fn_node * (LEAVES >> fn_depth); fn_k < (fn_node + 1) * (LEAVES >> fn_depth); fn_k = fn_k + 1) begin
                    fn_entry       = fn_lists[fn_depth*LEAVES + fn_k];
                    fn_evens       = fn_evens | ((fn_evens << 1) & {HALF+1{!fn_entry}});
                    fn_odds        = fn_odds | ((fn_odds << 1) & {HALF+1{fn_entry}});
                    fn_even        = |(fn_evens & fn_even_found);
                    fn_odd         = |(fn_odds & fn_odd_found);
                    fn_found[fn_k] = fn_even || fn_odd;
                    fn_odd_first   = fn_odd_first || (fn_odd && !fn_even);
                end
                fn_first_unlocked[2 ** fn_depth + fn_node] = fn_odd_first;
            end
        end
    end
endfunction
{%- endif %}

// Which entries move up: in each list on a way's path, those from its own onward. The list of n
// entries is bits n to 2n-1, and `fn_same` marks the entries of the way's half.
//
// If r ways of that half are older, its entry is the first with r marks before it, and the child's
// result is r as a thermometer code. Marks are counted in unary, from both ends to the middle.
function automatic [2*LEAVES-1:0] fn_moves(input [2*LEAVES-1:0] fn_same);
    reg [HALF:0] fn_enough;                        // bit n: n marks from this end take in the way
    reg [HALF:0] fn_count, fn_carry, fn_in_block;  // bit n: there are at least n marks
    reg          fn_mark;
    integer fn_half, fn_end, fn_k, fn_n;
    begin
        fn_moves    = {2*LEAVES{1'b1}};
        fn_moves[2] = fn_same[2];
        for (fn_half = 2; fn_half < WAYS; fn_half = fn_half * 2)
            for (fn_end = 0; fn_end < 2; fn_end = fn_end + 1) begin
                fn_enough = 0;
                for (fn_n = 1; fn_n <= fn_half; fn_n = fn_n + 1)
                    fn_enough[fn_n] = fn_end == 0 ? fn_moves[fn_half+fn_n-1]
                                                  : fn_n == fn_half || !fn_moves[2*fn_half-fn_n-1];

                // Each count is that of the whole blocks before it, plus that within its own.
                // The last entry comes late, from parity, so it is a block by itself.
                fn_carry = 1;
                if (fn_end == 1) begin
                    fn_carry[1]           = fn_same[4*fn_half-1];
                    fn_moves[4*fn_half-2] = !(fn_enough[1] && fn_carry[1]);
                end

                fn_in_block = 1;
                for (fn_k = 1; fn_k < fn_half; fn_k = fn_k + 1) begin
                    fn_mark     = fn_same[fn_end == 0 ? 2*fn_half+fn_k-1 : 4*fn_half-fn_k-1];
                    fn_in_block = fn_in_block | ((fn_in_block << 1) & {HALF+1{fn_mark}});
                    fn_count    = 0;
                    for (fn_n = 0; fn_n <= BLOCK && fn_n <= HALF; fn_n = fn_n + 1)
                        fn_count = fn_count | ((fn_carry << fn_n) & {HALF+1{fn_in_block[fn_n]}});
                    if (fn_k % BLOCK == 0) begin
                        fn_carry    = fn_count;
                        fn_in_block = 1;
                    end

                    if (fn_end == 0) fn_moves[2*fn_half+fn_k-1] = |(fn_count & fn_enough);
                    else fn_moves[4*fn_half-fn_k-2] = ~|(fn_count & fn_enough);
                end
            end
    end
endfunction

// A multiplexer for each bit. Where its two sides agree, an unknown select does not show.
function automatic [WAYS-2:0] fn_select(input [WAYS-2:0] fn_by, fn_if_set, fn_if_clear);
    integer fn_k;
    for (fn_k = 0; fn_k < WAYS - 1; fn_k = fn_k + 1)
        fn_select[fn_k] = fn_by[fn_k] ? fn_if_set[fn_k] : fn_if_clear[fn_k];
endfunction
{% endblock %}

{% block choose %}
{%- if w.lock %}
// The victim is where each node's first unlocked entry leads.
wire [WAY_BITS*LEAVES-1:0] all_lists;
wire [WAY_BITS-1:0]        choice = fn_descend(fn_first_unlocked(all_lists, locked));

generate
    for (i = 0; i < WAY_BITS; i = i + 1) begin : look_at
        localparam NODES = 2 ** i;
        localparam FULL  = LEAVES / NODES;

        for (j = 0; j < NODES; j = j + 1) begin : node
            {{ node_place() }}

            {{ list("current", "all_lists", "i*LEAVES + j*FULL") }}
            end
        end
    end
endgenerate
{%- else %}
// The victim is where each node's first entry leads.
wire [LEAVES-1:0]   first;
wire [WAY_BITS-1:0] choice = fn_descend(first);

assign first[0] = 1'b0;

generate
    for (i = 0; i < WAY_BITS; i = i + 1) begin : look_at
        localparam NODES = 2 ** i;

        for (j = 0; j < NODES; j = j + 1) begin : node
            {{ node_place() }}

            assign first[NODES+j] = SIZE > 1 && current[SIZE > 1 ? START : 0];
        end
    end
endgenerate
{%- endif %}
{% endblock %}

{% block update %}
{%- let sought = w.sought() %}
// A touch moves its entry to the end of each list on its path. One circuit finds it at each depth.
{%- if w.compares_port %}
// On a miss it is the first of each.
{%- endif %}
wire [2*LEAVES-1:0] same;
wire [2*LEAVES-1:0] moves = fn_moves(same);
wire                unused_moves = &{1'b0, moves};

assign same[1:0] = 2'b00;

generate
    for (i = 0; i < WAY_BITS; i = i + 1) begin : depth
        localparam NODES = 2 ** i;
        localparam FULL  = LEAVES / NODES;
        localparam [WAY_BITS-1:0] ABOVE = ~({WAY_BITS{1'b1}} << i);

        wire [LEAVES-1:0]   lists;
        wire [WAY_BITS-1:0] path = {{ sought }} & ABOVE;

        assign same[FULL +: FULL] = lists[path*FULL +: FULL] ~^ {FULL{ {{- sought }}[i]}};

        for (j = 0; j < NODES; j = j + 1) begin : node
            {{ node_place() }}

            {{ list(w.state, "lists", "j*FULL") }}

                // In a list of two, the other way always comes first after a touch.
                wire            on_path = touched && (touched_way & ABOVE) == j[WAY_BITS-1:0];
                wire [SIZE-2:0] found   = FULL == 2 ? {SIZE-1{1'b1}} : moves[2*FULL-SIZE +: SIZE-1];
                wire [SIZE-2:0] behind  = FULL == 2 ? {SIZE-1{!touched_way[i]}} : entries[SIZE-1:1];
{%- if w.may_fold_reset %}

                // Reset turns off both sides of the multiplexers, which leaves the inverted bits.
                wire [SIZE-2:0] live    = {SIZE-1{!rst}};
                wire [SIZE-2:0] flip    = INVERTED[START +: SIZE-1];
{%- endif %}

                if (i == 0) begin : root
                    // Its entry is found last of all, so both outcomes are ready beforehand.
                    wire [SIZE-2:0] on_touch = {SIZE-1{on_path}};
                    wire [SIZE-2:0] on_miss  = {SIZE-1{ {%- if w.compares_port %}on_path && !{{ w.hit }}{% else %}1'b0{% endif -%} }};

                    assign {{ w.next }}[START +: SIZE-1] = {% if w.may_fold_reset %}flip ^ {% endif %}fn_select(found,
                        {{ shifted("on_touch") }},
                        {{ shifted("on_miss") }});
                end else begin : inner
                    wire [SIZE-2:0] shifts = {% if w.compares_port %}(found | {SIZE-1{!{{ w.hit }}}}){% else %}found{% endif %} & {SIZE-1{on_path}};

                    assign {{ w.next }}[START +: SIZE-1] ={% if w.may_fold_reset %}
                        flip ^ ({{ shifted("shifts") }}){% else %} {{ shifted("shifts") }}{% endif %};
                end
            end
        end
    end
endgenerate
{% endblock %}
