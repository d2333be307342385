{#- One port's access, from its pins to the next state of each part. #}
{% include "rtl/access/decode.v" %}

{% if u.skips_early() %}{% include "rtl/access/skip.v" %}{% endif %}

{% if u.prepares_early() -%}
begin
let state = before_touch;
{{ u.logic.prepare }}
end
{%- else if u.logic.prepares() -%}
wire [STATE_BITS-1:0] prepared;
{{ u.logic.prepare }}
{%- endif %}

{% if u.unit.writes_late() %}{% include "rtl/access/late.v" %}{% endif %}

begin
{%- for (name, value) in u.update_reads() %}
let {{ name }} = {{ value }};
{%- endfor %}
let sought = compares_port ? way_number : touched_way;
let at_front = compares_port && !hit;
{%- if u.holds_pipeline() %}
// The pipeline moves only on a touch.
wire [STATE_BITS-1:0] advanced;
assign next_state = touched ? advanced : state;

begin
let next_state = advanced;
{{ u.logic.update }}
end
{%- else %}
{{ u.logic.update }}
{%- endif %}
end
