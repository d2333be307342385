{#- A register for each set, and a set for each port. #}
{%- import "rtl/terms.v" as terms %}
wire [STATE_BITS-1:0] state_d;  // what the last port leaves
wire may_write = 1'b0;
wire [SET_BITS-1:0] write_set = {SET_BITS{1'b0}};
{% include "rtl/storage/flops/asked.v" %}

// A port starts from what the nearest port before it left in the same set, if any did.
{%- for port in 0..u.unit.access_ports() %}
wire [SET_BITS-1:0] set_of_port{{ port }} = touch_set[{{ port }}*SET_BITS +: SET_BITS];
wire [STATE_BITS-1:0] before_port{{ port }} =
{%- for earlier in (0..port).rev() %}
    touch[{{ earlier }}] && set_of_port{{ earlier }} == set_of_port{{ port }} ? after_port{{ earlier }} :
{%- endfor %} {{ terms::stored(format!("stored[set_of_port{port}]")) }};
wire [STATE_BITS-1:0] after_port{{ port }}{% if loop.last %} = state_d{% endif %};
wire write_of_port{{ port }} = touch[{{ port }}] && (!compares || after_port{{ port }} != before_port{{ port }});
{% endfor %}

{% include "rtl/storage/flops/sets.v" %}
