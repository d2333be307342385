{%- if u.options.reset == Reset::SyncLow && !u.unit.is_lazy() %}
wire rst = !rst_n;
{%- endif %}
