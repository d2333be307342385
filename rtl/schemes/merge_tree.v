{% extends "rtl/scheme.v" %}

{# A block for each depth i, which the caller ends. #}
{% macro each_depth(label) -%}
for (genvar i = 0; i < WAY_BITS; i++) begin : {{ label }}
    localparam NODES = 2 ** i;
    localparam FULL = LEAVES / NODES;  // the length of a list at this depth
{%- endmacro %}

{# A block for each node j of that depth. The caller has `own`, the stored bits of a node that has any. #}
{% macro each_node(if_leaf) -%}
for (genvar j = 0; j < NODES; j++) begin : node
    localparam SIZE = ways_under(i, j);
    localparam START = node_start(i, j);

    if (SIZE == 1) begin : leaf
        {{ if_leaf }}
    end else begin : parts
        wire [SIZE-2:0] own = state[START +: SIZE-1];
        wire last = (^own) ^ (SIZE % 4 >= 2);  // half of the entries are ones
{{- caller() }}
    end
end
{%- endmacro %}

{# A node's list at its full length. #}
{% macro list(target) -%}
if (SIZE < FULL) begin : padded
    assign {{ target }} = {last, own, ALTERNATING[FULL-1:SIZE]};
end else begin : whole
    assign {{ target }} = {last, own};
end
{%- endmacro %}

{# A node's stored entries, of which those in the mask `by` take the one behind. #}
{% macro shifted(by) -%}
((behind ^ flip) & ({{ by }} & live)) | ((own ^ flip) & (~{{ by }} & live))
{%- endmacro %}

{% block about %}
The root parts the even ways from the odd, and depth d parts each group by bit d of the way number.
A node lists that bit for each of its ways, oldest first. Its last entry follows by parity, so it is not
stored. With 4 ways in the order 1, 3, 2, 0, oldest first:

                 root: 1 1 0 (0)
                  /           \
  ways 0 and 2: 1 (0)      ways 1 and 3: 0 (1)

The first entries spell the victim: the root's 1 is its bit 0, and the odd node's 0 its bit 1. A hit
moves its way's entry to the end of each list on its path.
{% endblock %}

{% block state_bits %}WAYS * WAY_BITS - 2 ** WAY_BITS + 1{% endblock %}

{% block constants %}
// The logic is that of a full tree, in which any ways that do not exist are the oldest.
localparam HALF = 2 ** (WAY_BITS - 1);
localparam LEAVES = 2 * HALF;
localparam [STATE_BITS-1:0] {% if w.may_fold_reset %}INVERTED{% else %}RESET_STATE{% endif %} = ways_in_order(WAYS);

// The ways of a node. Its number is the low bits that they share.
function integer ways_under(input integer node_depth, input integer node_number);
    ways_under = (WAYS - node_number - 1) / 2 ** node_depth + 1;
endfunction

// Where a node is in the state. The nodes lie depth by depth, each with one bit fewer than it has ways.
function integer node_start(input integer node_depth, input integer node_number);
    let nodes = 2 ** node_depth;
    let larger = WAYS == LEAVES ? 0 : node_number < WAYS % nodes ? node_number : WAYS % nodes;
    node_start = node_depth * WAYS - (nodes - 1) + node_number * (WAYS / nodes - 1) + larger;
endfunction

// The state with way 0 oldest and the rest in order: every list alternates.
function [STATE_BITS-1:0] ways_in_order(input integer entry_count);
    reg integer position;
    ways_in_order = {STATE_BITS{1'b0}};
    position = 0;
    for (int depth = 0; 2 ** depth < entry_count; depth++)
        for (int node = 0; node < 2 ** depth; node++)
            for (int k = 1; node + k * 2 ** depth < entry_count; k++) begin
                ways_in_order[position] = k % 2 == 0;
                position = position + 1;
            end
endfunction
{% endblock %}

{% block choose %}
localparam [LEAVES-1:0] ALTERNATING = {HALF{2'b10}};

{% if w.lock -%}
// The victim is where each node's first unlocked entry leads.
wire [WAY_BITS*LEAVES-1:0] all_lists;
wire [WAY_BITS-1:0] choice = descend_tree(first_unlocked(all_lists, locked));

{{ each_depth("unpack") }}

{% call each_node("assign all_lists[i*LEAVES + j*FULL +: FULL] = 2'b01;") %}
{{ list("all_lists[i*LEAVES + j*FULL +: FULL]") }}
{%- endcall %}
end
{%- else -%}
// The victim is where each node's first entry leads.
wire [LEAVES-1:0] first_entries;
wire [WAY_BITS-1:0] choice = descend_tree(first_entries);
assign first_entries[0] = 1'b0;

{{ each_depth("first") }}

    for (genvar j = 0; j < NODES; j++) begin : node
        localparam START = node_start(i, j);

        if (ways_under(i, j) == 1) begin : leaf
            assign first_entries[NODES+j] = 1'b0;
        end else begin : parts
            assign first_entries[NODES+j] = state[START];
        end
    end
end
{%- endif %}
{% endblock %}

{% block newest %}
// A way is the newest if its entry is the last of each list on its path.
wire [WAY_BITS-1:0] is_last;
wire is_newest = &is_last;

{{ each_depth("newest") }}

    wire [NODES-1:0] last_entries;

    if (i == 0) begin : root
        assign is_last[i] = last_entries[0] ~^ way_number[i];
    end else begin : below
        assign is_last[i] = last_entries[way_number[i-1:0]] ~^ way_number[i];
    end

{% call each_node("assign last_entries[j] = 1'b0;") %}
        assign last_entries[j] = last;
{%- endcall %}
end
{% endblock %}

{% block update %}
// A touch moves its entry to the end of each list on its path. One circuit finds it at each depth.
// In these two, the path's list of n entries is bits n to 2n-1.
wire [2*LEAVES-1:0] same_half;  // the entries whose bit is that of the way
wire [2*LEAVES-1:0] from_entry_on = entries_to_move(same_half);
assign same_half[1:0] = 2'b00;

{{ each_depth("update") }}
    localparam [WAY_BITS-1:0] PATH_BITS = ~({WAY_BITS{1'b1}} << i);

    wire [FULL-1:0] lists [0:NODES-1];

    if (i == 0) begin : root
        assign same_half[FULL +: FULL] = lists[0] ~^ {FULL{sought[i]}};
    end else begin : below
        // A tree of multiplexers for each entry is faster than a decoder for whole lists.
        for (genvar e = 0; e < FULL; e++) begin : entry
            wire [NODES-1:0] of_each_node;
            assign same_half[FULL+e] = of_each_node[sought[i-1:0]] ~^ sought[i];

            for (genvar j = 0; j < NODES; j++) begin : gather
                assign of_each_node[j] = lists[j][e];
            end
        end
    end

{% call each_node("assign lists[j] = 2'b01;") %}
{{ list("lists[j]") }}

        wire on_path = touched && (touched_way & PATH_BITS) == WAY_BITS'(j);
        wire [SIZE-2:0] found = WAYS == 2 ? {SIZE-1{1'b1}} : stored_part(from_entry_on);
        wire [SIZE-2:0] behind;  // each entry's newer neighbour
        wire [SIZE-2:0] live = {SIZE-1{!folded_rst}};
        wire [SIZE-2:0] flip = {% if w.may_fold_reset %}INVERTED[START +: SIZE-1]{% else %}{SIZE-1{1'b0}}{% endif %};

        if (FULL == 2) begin : pair
            // In a list of two, the other way always comes first after a touch.
            assign behind[0] = !touched_way[i];
        end else begin : longer
            assign behind = lists[j][FULL-SIZE+1 +: SIZE-1];
        end

        if (i == 0) begin : prepared
            // The root's entry is found last of all, so both outcomes are ready beforehand.
            wire [SIZE-2:0] if_found = {{ shifted("{SIZE-1{on_path}}") }};
            wire [SIZE-2:0] if_not = {{ shifted("{SIZE-1{on_path && at_front}}") }};

            for (genvar e = 0; e < SIZE - 1; e++) begin : entry
                assign next_state[START+e] = flip[e] ^ (found[e] ? if_found[e] : if_not[e]);
            end
        end else begin : direct
            wire [SIZE-2:0] shifts = (found | {SIZE-1{at_front}}) & {SIZE-1{on_path}};
            assign next_state[START +: SIZE-1] = flip ^ ({{ shifted("shifts") }});
        end

        // The bits of this node's stored entries. The first of a pair always gives way.
        function [SIZE-2:0] stored_part(input [2*LEAVES-1:0] path_bits_given);
            for (int k = 0; k < SIZE - 1; k++) stored_part[k] = FULL == 2 || path_bits_given[2*FULL-SIZE+k];
        endfunction
{%- endcall %}
end
{% endblock %}

{% block functions %}
// The way that one entry of each node leads to. Node j of a depth with n nodes is bit n + j.
function [WAY_BITS-1:0] descend_tree(input [LEAVES-1:0] entry_of_node);
    reg [WAY_BITS-1:0] position;
    descend_tree = {WAY_BITS{1'b0}};
    for (int depth = 0; depth < WAY_BITS; depth++) begin
        position = descend_tree;
        position[depth] = 1'b1;
        descend_tree[depth] = entry_of_node[position];
    end
endfunction

// In each list on a way's path, its own entry and those after it. This works up from the leaves: if
// r ways of its half are older, its entry is the one with r marks before it. Each list is searched
// from both ends to the middle, which halves the delay.
function [2*LEAVES-1:0] entries_to_move(input [2*LEAVES-1:0] path_marks);
    reg [HALF-1:0] marks;  // in order from one end
    reg [HALF:0] enough;  // bit n: the first n marks from that end include the way's
    reg [HALF-1:0] passed;  // bit k: so do those in the first k entries
    entries_to_move = {2*LEAVES{1'b1}};
    entries_to_move[2] = path_marks[2];
    marks = {HALF{1'b0}};
    for (int below = 2; below < WAYS; below = below * 2) begin
        // From the oldest end. The list below has `below` entries, and this one twice as many.
        enough = {HALF+1{1'b0}};
        marks[0] = 1'b0;
        for (int k = 1; k < below; k++) marks[k] = path_marks[2*below+k-1];
        for (int k = 0; k < below; k++) enough[k+1] = entries_to_move[below+k];
        passed = count_marks(marks, enough, below - 1);
        for (int k = 1; k < below; k++) entries_to_move[2*below+k-1] = passed[k];

        // From the newest end.
        for (int k = 0; k < below; k++) marks[k] = path_marks[4*below-k-1];
        for (int k = 0; k < below; k++) enough[k+1] = k == below - 1 || !entries_to_move[2*below-k-2];
        passed = count_marks(marks, enough, below - 1);
        for (int k = 0; k < below; k++) entries_to_move[4*below-k-2] = !passed[k];
    end
endfunction

// Bit k: are there enough marks from 0 to k? A count is in unary, so its bit n says "at least n".
// It is that of the whole blocks before, plus that within its own block of four. Mark 0 may come
// late, from parity, so it is a block by itself.
function [HALF-1:0] count_marks(input [HALF-1:0] entry_marks, input [HALF:0] enough_marks, input integer last_mark);
    reg [HALF:0] in_block;
    reg [HALF:0] carried;
    reg [HALF:0] total;
    count_marks = {HALF{1'b0}};
    count_marks[0] = entry_marks[0] && enough_marks[1];
    in_block = 1;
    carried = 1;
    carried[1] = entry_marks[0];
    for (int k = 1; k <= last_mark; k++) begin
        in_block = in_block | ((in_block << 1) & {HALF+1{entry_marks[k]}});
        total = {HALF+1{1'b0}};
        for (int n = 0; n <= (HALF < 4 ? HALF : 4); n++) total = total | ((carried << n) & {HALF+1{in_block[n]}});
        count_marks[k] = |(total & enough_marks);
        if (k % 4 == 0) begin
            carried = total;
            in_block = 1;
        end
    end
endfunction

// Each node's first entry whose way is not locked, from all the lists of each depth. This works up
// from the leaves, and counts each half's entries in unary.
function [LEAVES-1:0] first_unlocked(input [WAY_BITS*LEAVES-1:0] tree_lists, input [WAYS-1:0] ways_to_skip);
    reg [LEAVES-1:0] free_by;  // for each place in a list: is an unlocked way there or before?
    reg [LEAVES-1:0] free_below;  // the same, a depth further down
    reg [HALF:0] evens;  // bit n: at least n entries so far are of the even half
    reg [HALF:0] odds;
    reg [HALF:0] even_free;  // bit n: one of the first n of the even half is unlocked
    reg [HALF:0] odd_free;
    reg has_even;
    reg has_odd;
    first_unlocked = {LEAVES{1'b0}};
    free_by = {LEAVES{1'b0}};
    free_by[WAYS-1:0] = ~ways_to_skip;
    for (int depth = WAY_BITS - 1; depth >= 0; depth--) begin
        let reach = HALF / 2 ** depth;
        free_below = free_by;
        for (int node = 0; node < 2 ** depth; node++) begin
            even_free = {HALF+1{1'b0}};
            odd_free = {HALF+1{1'b0}};
            for (int k = 0; k < reach; k++) begin
                even_free[k+1] = free_below[node*reach + k];
                odd_free[k+1] = free_below[node*reach + k + HALF];
            end

            evens = 1;
            odds = 1;
            for (int k = 2 * node * reach; k < 2 * (node + 1) * reach; k++) begin
                evens = evens | ((evens << 1) & {HALF+1{!tree_lists[depth*LEAVES + k]}});
                odds = odds | ((odds << 1) & {HALF+1{tree_lists[depth*LEAVES + k]}});
                has_even = |(evens & even_free);
                has_odd = |(odds & odd_free);
                free_by[k] = has_even || has_odd;
                first_unlocked[2**depth + node] = first_unlocked[2**depth + node] || (has_odd && !has_even);
            end
        end
    end
endfunction
{% endblock %}
