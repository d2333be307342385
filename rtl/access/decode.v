{%- import "rtl/terms.v" as terms %}
let names_way = hit || is_decoupled;
let touch_locked = is_decoupled ? {WAYS{1'b0}} : locked;
let counts = touch && accepts && (!checks_set || {{ terms::is_set("own_set") }});

// The access to log.
{%- if u.options.one_hot %}{% include "rtl/access/one_hot.v" %}{% else %}{% include "rtl/access/binary.v" %}{% endif %}
wire touched = counts && (names_way ? way_exists : !no_victim);
wire filled = counts && !hit && (is_decoupled ? way_exists : !no_victim);  // a miss
wire [WAY_BITS-1:0] touched_way = names_way ? way_number : victim_way;
wire [WAYS-1:0] touched_mask =
{%- match u.mask() %}
{%- when Mask::OneHot %} (names_way ? way : victim) & {WAYS{counts && !masked_rst}}
{%- when Mask::Named %} mask_of_way(way, counts)
{%- when Mask::Decoded %} mask_of_way(touched_way, touched)
{%- when Mask::Merged %} mask_of_way(way, counts && hit) | (victim_mask & {WAYS{counts && !hit}})
{%- when Mask::VictimLast %} (victim_mask | {WAYS{hit}}) & ((mask_of_way(way, 1'b1) | {WAYS{!hit}}) & {WAYS{counts && !masked_rst}})
{%- endmatch %};  // zero if idle
