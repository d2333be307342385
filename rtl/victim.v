{%- macro number() %}
{%- if u.options.empty_first %}|vacant ? first_set(vacant) : {% endif %}
{%- match u.choice() %}
{%- when Choice::Number %}choice
{%- when Choice::OneHot %}encode(choice_mask)
{%- when Choice::Pointers %}follow(pointers){% if u.options.lock %} & {WAY_BITS{!no_victim}}{% endif %}
{%- when Choice::Candidates %}first_set(candidates){% if u.options.lock %} & {WAY_BITS{!no_victim}}{% endif %}
{%- endmatch %}
{%- endmacro %}

{%- macro mask() %}
{%- if u.options.empty_first %}|vacant ? lowest(vacant) : {% endif %}
{%- match u.choice() %}
{%- when Choice::Number %}decode(choice, {% if u.options.lock %}!no_victim{% else %}1'b1{% endif %})
{%- when Choice::OneHot %}choice_mask
{%- when Choice::Pointers %}follow_mask(pointers){% if u.options.lock %} & ~locked{% endif %}
{%- when Choice::Candidates %}lowest(candidates)
{%- endmatch %}
{%- endmacro %}

{%- if u.options.empty_first %}
// An empty way goes before the scheme's choice.
wire [WAYS-1:0] vacant = empty{% if u.options.lock %} & ~locked{% endif %};
{%- endif %}
{%- if u.options.lock %}
assign no_victim = &locked;
{%- endif %}
{%- if u.options.one_hot %}
assign victim = {{ mask() }};
{%- if u.needs_victim_recoded() %}
wire [WAY_BITS-1:0] victim_way = {{ number() }};
{%- endif %}
{%- else %}
assign victim = {{ number() }};
{%- if u.needs_victim_recoded() %}
wire [WAYS-1:0] victim_mask = {{ mask() }};
{%- endif %}
{%- endif %}
