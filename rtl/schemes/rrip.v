{# What srrip, brrip, drrip and ship share. Each gives `demand_rank`, for a demand fill. #}

{% macro about() -%}
Each way has a rank, which is 3 less its predicted re-reference interval. A hit gives rank 3. A miss
lowers every rank until the least is 0, and gives its way a low one. With 4 ways:

  way              0  1  2  3
  ranks            3  1  2  1    the victim is way 1, the lowest of the least rank
  after that miss  2  1  1  0    if the fill gets rank 1
{%- endmacro %}

{% macro sizes() -%}
localparam RANK_BITS = 2;
{%- if let Some(bits) = w.signature_bits %}
localparam SIGNATURE_BITS = {{ bits }};
{%- endif %}
{%- endmacro %}

{% macro choose() -%}
{% if w.is_late -%}
localparam [WAYS-1:0] WAY_0 = 1;

// The victim is the lowest way of the least rank. It goes into the next cycle's state, which is the
// slowest loop, so the ranks are searched side by side.
wire [WAYS-1:0] under_1 = ranked_under(state, 2'd1) & ~locked;
wire [WAYS-1:0] under_2 = ranked_under(state, 2'd2) & ~locked;
wire [WAYS-1:0] under_3 = ranked_under(state, 2'd3) & ~locked;
wire [2:0] any_under = {% if w.named_fills %}ranks_found(state, ~locked){% else %}has_under{% endif %};
wire [WAY_BITS-1:0] least_way = any_under[1] ? (any_under[0] ? lowest_way(under_1) : lowest_way(under_2)) :
    any_under[2] ? lowest_way(under_3) : {% if w.lock %}lowest_way(~locked){% else %}{WAY_BITS{1'b0}}{% endif %};
wire [WAY_BITS-1:0] choice = least_way & {WAY_BITS{!no_victim}};
wire [WAYS-1:0] choice_mask = (lowest_mask(under_1) | (lowest_mask(under_2) & {WAYS{!any_under[0]}})) |
    ((lowest_mask(under_3) & {WAYS{!any_under[1]}}) | ({% if w.lock %}lowest_mask(~locked){% else %}WAY_0{% endif %} & {WAYS{!any_under[2]}}));
{%- else -%}
// The victim is the lowest way of the least rank.
wire [WAYS-1:0] candidates = least_ranked(state, ~locked);
{%- endif %}
{%- endmacro %}

{% macro prepare() -%}
let is_demand = hint == 2'd0;

{% if w.is_late -%}
// Looking at each source of the state, and choosing after, is faster.
wire [2:0] has_under = is_blank ? 3'b111 : is_pending ? ranks_found(state_d, ~touch_locked) : is_kept ? ranks_found(kept_state, ~touch_locked) : ranks_found(read_state, ~touch_locked);
{%- else -%}
wire [2:0] has_under = ranks_found(state, ~touch_locked);
{%- endif %}

// A miss ages every way until the least rank{% if w.update_sees_locks %} of the unlocked ways{% endif %} is zero.
wire [2:0] ageing = ~has_under & {3{filled}};  // bit k: by more than k

for (genvar i = 0; i < WAYS; i++) begin : age
    assign prepared[i*RANK_BITS +: RANK_BITS] = aged_rank(state[i*RANK_BITS +: RANK_BITS], ageing);
end

wire demand_fill = filled && is_demand;
{{- caller() }}

wire [RANK_BITS-1:0] fill_rank = is_demand ? demand_rank : hint == 2'd1 ? 2'd1 : 2'd0;
wire [RANK_BITS-1:0] hit_rank = hint == 2'd3 ? 2'd0 : 2'd3;
wire [RANK_BITS-1:0] new_rank = filled ? fill_rank : hit_rank;
wire is_ranked = !hit || is_demand || hint == 2'd3;  // other hits change nothing
wire [WAYS-1:0] ranked_mask = touched_mask & {WAYS{is_ranked}};
{%- endmacro %}

{% macro update() -%}
// The touched way takes its new rank.
for (genvar i = 0; i < WAYS; i++) begin : insert
    assign next_state[i*RANK_BITS +: RANK_BITS] = ranked_mask[i] ? new_rank : state[i*RANK_BITS +: RANK_BITS];
end
{%- endmacro %}

{# `bimodal_rank`, and the tick, which moves on `is_bimodal`. #}
{% macro bimodal() -%}
// One bimodal fill in 32 gets rank 1, and the others 0.
wire [RANK_BITS-1:0] bimodal_rank = {1'b0, &tick};
assign next_tick = demand_fill && is_bimodal ? tick + 1'b1 : tick;
{%- endmacro %}

{% macro leaders() -%}
// The sets lie in groups. In each whole group, one set leads for SRRIP and one for BRRIP.
localparam PLACE_BITS = SET_BITS > 4 ? (SET_BITS + 1) / 2 : 2;
localparam GROUPS = SETS / 2 ** PLACE_BITS;
localparam LEADERS = SETS < 4 ? SETS : 2 * GROUPS;
localparam LEADER_BITS = LEADERS > 1 ? $clog2(LEADERS) : 1;
localparam [LEADER_BITS-1:0] LAST_LEADER = LEADER_BITS'(LEADERS - 1);

// A leader's place in its group is the group's number: from the start for SRRIP, or from the end.
function is_leader_set(input [SET_BITS-1:0] set_number_given, input leads_for_brrip);
    reg [SET_BITS-1:0] its_group;
    its_group = {SET_BITS{1'b0}};
    for (int k = PLACE_BITS; k < SET_BITS; k++) its_group[k-PLACE_BITS] = set_number_given[k];
    is_leader_set = SETS % 2 ** PLACE_BITS == 0 || (|(its_group ^ SET_BITS'(GROUPS)));
    for (int k = 0; k < (SET_BITS < PLACE_BITS ? SET_BITS : PLACE_BITS); k++)
        is_leader_set = is_leader_set && (its_group[k] ~^ (set_number_given[k] ^ leads_for_brrip));
endfunction

function is_training_set(input [SET_BITS-1:0] set_number_given);
    is_training_set = (SETS == 2 ** SET_BITS || set_number_given <= LAST_SET) &&
        (SETS < 4 || is_leader_set(set_number_given, 1'b0) || is_leader_set(set_number_given, 1'b1));
endfunction

// The leaders are numbered two to a group. The place of one is odd, and of the other even.
function [LEADER_BITS-1:0] leader_number(input [SET_BITS-1:0] set_number_given);
    for (int k = 0; k < LEADER_BITS; k++)
        leader_number[k] = set_number_given[k == 0 || SETS < 4 ? k : PLACE_BITS + k - 1];
endfunction
{%- endmacro %}

{% macro functions() -%}
// The ways whose rank is less than a limit of 1, 2 or 3.
function [WAYS-1:0] ranked_under(input [STATE_BITS-1:0] all_ranks, input [RANK_BITS-1:0] rank_limit);
    for (int k = 0; k < WAYS; k++)
        ranked_under[k] = (!all_ranks[2*k+1] && rank_limit[1]) || (!all_ranks[2*k] && rank_limit[0] && (!all_ranks[2*k+1] || rank_limit[1]));
endfunction

// Bit k: one of the ways given has a rank of k or less.
function [2:0] ranks_found(input [STATE_BITS-1:0] all_ranks, input [WAYS-1:0] among_ways);
    ranks_found[0] = |(ranked_under(all_ranks, 2'd1) & among_ways);
    ranks_found[1] = |(ranked_under(all_ranks, 2'd2) & among_ways);
    ranks_found[2] = |(ranked_under(all_ranks, 2'd3) & among_ways);
endfunction

// A rank less an amount that is in unary, but not below zero.
function [RANK_BITS-1:0] aged_rank(input [RANK_BITS-1:0] own_rank, input [2:0] rank_lost);
    aged_rank[1] = own_rank[1] && !rank_lost[1] && (own_rank[0] || !rank_lost[0]);
    aged_rank[0] = (own_rank[0] && !rank_lost[0]) || (own_rank[1] && (own_rank[0] ? rank_lost[1] && !rank_lost[2] : rank_lost[0] && !rank_lost[1]));
endfunction
{%- endmacro %}
