// With one way there is nothing to choose, and the state never changes.
assign victim = {% if !u.options.one_hot %}1'b0{% else if u.options.lock %}!locked{% else %}1'b1{% endif %};
{%- if u.options.lock %}
assign no_victim = locked;
{%- endif %}
{%- if u.options.masked_write %}
assign write_mask = 1'b0;
assign write_data = 1'b0;
assign updated = current;
{%- else if u.fold().is_some() %}
assign updated = current && !rst;
{%- else if u.has_state_per_port() %}
{%- for stage in u.stages() %}
assign {{ stage.after }} = {{ stage.before }};
{%- endfor %}
{%- else %}
assign updated = {{ u.source() }};
{%- endif %}
