{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/rrip.v" as rrip %}

{% block about %}
{{ rrip::about() }}

A variant of SHiP. `signature` picks a counter of whether such lines were used again, and a demand fill
gets rank 2 if it is at 7, rank 0 nearly always if it is at 0, and otherwise rank 1. A few leading sets
train the counters: each of their ways keeps its line's signature, and whether it has been hit.
{% endblock %}

{% block sizes %}{{ rrip::sizes() }}{% endblock %}

{% block state_bits %}WAYS * RANK_BITS{% endblock %}

{% block constants %}
let RESET_STATE = {STATE_BITS{1'b0}};
localparam COUNTER_COUNT = 2 ** SIGNATURE_BITS;
localparam ROW_SIZE = 2 ** (SIGNATURE_BITS / 2);  // some tools limit a loop or a repeat
localparam COUNTER_BITS = 3 * COUNTER_COUNT;
localparam [COUNTER_BITS-1:0] COUNTERS_AT_ONE = {COUNTER_COUNT / ROW_SIZE{ {ROW_SIZE{3'd1}} }};
localparam LINE_BITS = SIGNATURE_BITS + 1;  // {never hit, signature}
localparam HISTORY_BITS = WAYS * LINE_BITS;

{{ rrip::leaders() }}
{% endblock %}

{% block choose %}{{ rrip::choose() }}{% endblock %}

{% block prepare %}
{% call rrip::prepare() %}
wire trains = {% if w.has_sets %}is_training_set(own_set){% else %}1'b1{% endif %};
wire trains_fill = trains && filled;
wire trains_hit = trains && touched && !filled && is_demand;

// The counter is taken with any step that the access before is giving it now.
wire is_stepping = is_late && trained == signature;
wire is_rising = is_stepping && raises;
wire is_falling = is_stepping && lowers;
wire [2:0] counter = counter_at[signature];
wire is_bimodal = counter[2:1] == 2'b00 && (counter[0] ? is_falling : !is_rising);  // at 0
wire is_reused = counter[2:1] == 2'b11 && (counter[0] ? !is_falling : is_rising);  // at 7
wire [RANK_BITS-1:0] demand_rank = {is_reused, is_bimodal ? &tick : !is_reused};

{{ rrip::bimodal() }}
{%- endcall %}
{% endblock %}

{% block update %}
{{ rrip::update() }}

// A hit raises the counter of the line's signature. A fill lowers it if the line was never hit.
wire [LINE_BITS-1:0] line_history = history_of_way(history, ranked_mask);
wire [SIGNATURE_BITS-1:0] trained = line_history[SIGNATURE_BITS-1:0];
wire raises = is_due && trains_hit;
wire lowers = is_due && trains_fill && !raises && line_history[SIGNATURE_BITS];  // never while it raises, whatever the state

for (genvar i = 0; i < WAYS; i++) begin : remember
    wire [LINE_BITS-1:0] own = history[i*LINE_BITS +: LINE_BITS];
    assign next_history[i*LINE_BITS +: LINE_BITS] = ranked_mask[i] && trains_fill ? {1'b1, signature} :
        {own[SIGNATURE_BITS] && !(ranked_mask[i] && trains_hit), own[SIGNATURE_BITS-1:0]};
end

// Each counter steps by itself, which is faster than a read and a write.
wire [2:0] counter_at [0:COUNTER_COUNT-1];

for (genvar i = 0; i < COUNTER_COUNT / ROW_SIZE; i++) begin : counter_row
    for (genvar j = i * ROW_SIZE; j < (i + 1) * ROW_SIZE; j++) begin : each_counter
        wire is_trained = trained == SIGNATURE_BITS'(j);
        assign counter_at[j] = counters[3*j +: 3];
        assign next_counters[3*j +: 3] = is_trained ? stepped_counter(counter_at[j], raises, lowers) : counter_at[j];
    end
end
{% endblock %}

{% block functions %}
{{ rrip::functions() }}

function [LINE_BITS-1:0] history_of_way(input [HISTORY_BITS-1:0] set_history, input [WAYS-1:0] single_way_mask);
    history_of_way = {LINE_BITS{1'b0}};
    for (int k = 0; k < WAYS; k++)
        history_of_way = history_of_way | (set_history[k*LINE_BITS +: LINE_BITS] & {LINE_BITS{single_way_mask[k]}});
endfunction

// One step, but not past either end.
function [2:0] stepped_counter(input [2:0] counter_now, input steps_up, input steps_down);
    stepped_counter = steps_up && !(&counter_now) ? counter_now + 1'b1 : steps_down && (|counter_now) ? counter_now - 1'b1 : counter_now;
endfunction
{% endblock %}
