{# What the schemes that walk a binary tree over the ways share. Node i parts way i-1 from way i. #}

{# The ways under node i: SPAN of them below it, and those from i to TOP. #}
{% macro halves() -%}
localparam SPAN = i & -i;
        localparam TOP  = i + SPAN < WAYS ? i + SPAN - 1 : WAYS - 1;
{%- endmacro %}

{# `pointers`, where node i would rather go to its upper half if `wish`. #}
{% macro around_locks(wish) -%}
// A node turns away from a half that is all locked.
wire [WAYS-1:1] pointers;

generate
    for (i = 1; i < WAYS; i = i + 1) begin : steer
        {{ halves() }}
        assign pointers[i] = ~&locked[TOP:i] && ({{ wish }} || (&locked[i-1:i-SPAN]));
    end
endgenerate
{%- endmacro %}
