{#- A register for each set, and one write in a cycle. #}
{%- import "rtl/terms.v" as terms %}
wire [STATE_BITS-1:0] state_d;  // the touched set's next state
{% include "rtl/storage/flops/asked.v" %}

{% if u.options.decoupled -%}
begin
let address = touch_set;
begin : touch
{% include "rtl/storage/flops/read.v" %}
end
end
wire is_blank = 1'b0;
wire is_pending = is_late && may_write && write_set == touch_set;
wire [STATE_BITS-1:0] unforwarded = touch_word;
wire [STATE_BITS-1:0] before_touch = is_pending ? state_d : unforwarded;
{%- else -%}
wire is_blank = fresh || !set_exists;
wire is_pending = is_forwarded;
wire [STATE_BITS-1:0] unforwarded = read_word;
wire [STATE_BITS-1:0] before_touch = set_state;
{%- endif %}
wire is_kept = 1'b0;
wire [STATE_BITS-1:0] kept_state = unforwarded;
wire [STATE_BITS-1:0] read_state = unforwarded;
wire [SET_BITS-1:0] touched_set = touch_set;
wire takes = touching{% if u.options.is_low_power() %} && {{ terms::is_set("touch_set") }}{% endif %};
wire must_write = forced;

{% include "rtl/storage/write.v" %}

{% include "rtl/storage/flops/sets.v" %}
