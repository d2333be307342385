{%- if unit.options().empty_first %}
// An empty way goes before the scheme's choice.
wire [WAYS-1:0] vacant = empty{% if unit.options().lock %} & ~locked{% endif %};
{%- endif %}
{%- if unit.options().lock %}
assign no_victim = &locked;
{%- endif %}
{%- if unit.options().one_hot %}
assign victim = {{ mask }};
{%- if needs.has("victim_way") %}
wire [WAY_BITS-1:0] victim_way = {{ number }};
{%- endif %}
{%- else %}
assign victim = {{ number }};
{%- if needs.has("victim_mask") %}
wire [WAYS-1:0] victim_mask = {{ mask }};
{%- endif %}
{%- endif %}
