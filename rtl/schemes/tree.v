{# What the schemes that walk a binary tree over the ways share. #}

{# A block for each node. Its lower half is the SPAN ways below MIDDLE, and its upper half runs
   from MIDDLE to TOP. Its level is i, from 0 at the leaves. #}
{% macro each_node(label) -%}
for (genvar i = 0; i < WAY_BITS; i++) begin : {{ label }}
    localparam SPAN = 2 ** i;  // the ways in a half

    for (genvar j = 0; j < (WAYS + SPAN - 1) / (2 * SPAN); j++) begin : node
        localparam MIDDLE = (2 * j + 1) * SPAN;  // the first way of the upper half
        localparam TOP = MIDDLE + SPAN <= WAYS ? MIDDLE + SPAN - 1 : WAYS - 1;  // and its last
{{- caller() }}
    end
end
{%- endmacro %}

{# `pointers`, where each node would rather go to its upper half if `wish`. #}
{% macro around_locks(wish) -%}
wire [WAYS-2:0] pointers;

// A node turns away from a half that is all locked.
{% call each_node("steer") %}

        assign pointers[MIDDLE-1] = !(&locked[TOP:MIDDLE]) && ({{ wish }} || (&locked[MIDDLE-SPAN +: SPAN]));
{%- endcall %}
{%- endmacro %}
