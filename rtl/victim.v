{#- The scheme's choice, as a number and as a mask. #}
{%- match u.joints.choice %}
{%- when Choice::Number %}
wire [WAYS-1:0] choice_mask = mask_of_way(choice, !no_victim);
{%- when Choice::OneHot %}
wire [WAY_BITS-1:0] choice = way_of_mask(choice_mask);
{%- when Choice::NumberAndOneHot %}
{%- when Choice::Pointers %}
wire [WAY_BITS-1:0] choice = pointed_way(pointers) & {WAY_BITS{!no_victim}};
wire [WAYS-1:0] choice_mask = pointed_mask(pointers) & ~locked;
{%- when Choice::PointersAndOneHot %}
wire [WAY_BITS-1:0] choice = pointed_way(pointers) & {WAY_BITS{!no_victim}};
{%- when Choice::Candidates %}
wire [WAY_BITS-1:0] choice = lowest_way(candidates) & {WAY_BITS{!no_victim}};
wire [WAYS-1:0] choice_mask = lowest_mask(candidates);
{%- endmatch %}
{%- if u.options.empty_first %}

// An empty way goes before the scheme's choice.
{%- endif %}
wire [WAYS-1:0] vacant = empty & ~locked;
wire [WAY_BITS-1:0] victim_way = |vacant ? lowest_way(vacant) : choice;
wire [WAYS-1:0] victim_mask = |vacant ? lowest_mask(vacant) : choice_mask;
assign victim = {% if u.options.one_hot %}victim_mask{% else %}victim_way{% endif %};
{%- if u.options.lock %}
assign no_victim = &locked;
{%- endif %}
