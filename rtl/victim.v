{%- macro number() %}
{%- if u.options.empty_first %}|vacant ? fn_first_set(vacant) : {% endif %}
{%- match u.choice() %}
{%- when Choice::Number %}choice
{%- when Choice::OneHot %}fn_encode(choice_mask)
{%- when Choice::Pointers | Choice::PointersAndOneHot %}fn_follow(pointers){% if u.options.lock %} & {WAY_BITS{!no_victim}}{% endif %}
{%- when Choice::Candidates %}fn_first_set(candidates){% if u.options.lock %} & {WAY_BITS{!no_victim}}{% endif %}
{%- endmatch %}
{%- endmacro %}

{%- macro mask() %}
{%- if u.options.empty_first %}|vacant ? fn_lowest(vacant) : {% endif %}
{%- match u.choice() %}
{%- when Choice::Number %}fn_decode(choice, {% if u.options.lock %}!no_victim{% else %}1'b1{% endif %})
{%- when Choice::OneHot | Choice::PointersAndOneHot %}choice_mask
{%- when Choice::Pointers %}fn_follow_mask(pointers){% if u.options.lock %} & ~locked{% endif %}
{%- when Choice::Candidates %}fn_lowest(candidates)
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
