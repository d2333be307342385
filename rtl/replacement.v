begin
let state = set_state;
{{ u.logic.choose }}
end

{% include "rtl/victim.v" %}
{%- if u.options.decoupled && u.options.sets.is_some() && !u.options.shared %}

// The victim may need only a part of its set's state.
wire unused_by_victim = ^set_state;
{%- endif %}

{{ update }}

{{ u.logic.functions }}
{% include "rtl/functions/from_here_on.v" %}
{% include "rtl/functions/decode.v" %}
{% include "rtl/functions/follow.v" %}
{% include "rtl/functions/least.v" %}
{% include "rtl/functions/lowest.v" %}
