{#- From the state before a touch to the write of the state after it. #}
{% if u.unit.writes_late() -%}
wire [STATE_BITS-1:0] carried_state = {% if part.is_main() && u.prepares_early() %}prepared{% else %}before_touch{% endif %};
{% include "rtl/storage/late_write.v" %}
{%- else %}{% include "rtl/storage/prompt_write.v" %}{% endif %}
