begin
{%- for part in u.parts %}
let {{ part.name }} = {{ part.prefix() }}old_state;
let next_{{ part.name }} = {{ part.name }}_d;
{%- endfor %}
let own_set = touched_sets;
{{ port }}
end
