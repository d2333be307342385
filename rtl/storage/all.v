{%- for part in parts %}
{{ part }}
{% endfor %}
{%- if u.unit.latency() > 0 && u.options.shared %}
{% include "rtl/storage/early_sets.v" %}
{% endif %}
{%- if u.unit.has_ready() %}
assign ready = accepts;
{%- endif %}
