// With one way there is nothing to choose, and the state never changes.
assign victim = {% if !u.options.one_hot %}0{% else if u.options.lock %}~locked{% else %}1{% endif %};
{%- if u.options.lock %}
assign no_victim = locked[0];
{%- endif %}
{%- if u.options.masked_write %}
assign write_mask = 0;
assign write_data = 0;
{%- endif %}
assign is_news = 1'b0;
{%- if u.prepares_early() %}
assign prepared = before_touch;
{%- endif %}
{%- for part in u.parts %}
{%- for (before, after) in u.ends_of(part) %}
assign {{ after }} = {{ before }}{% if u.fold().is_some() %} & {STATE_BITS{!rst}}{% endif %};
{%- endfor %}
{%- endfor %}
