{#- Where one part of the state is kept. Every kind of storage gives `set_state` for the victim and
    `old_state` for the update, and stores `state_d`. #}
{%- if part.scope == Scope::EachLeader %}{% include "rtl/storage/leaders.v" %}{% endif %}

begin
{{ ties }}
begin{% if !part.is_main() %} : {{ part.name }}{% endif %}
{%- if !part.is_main() %}
// {{ part.meaning }}
{%- endif %}
{{ kept }}

{% include "rtl/functions/any_value_for_x.v" %}
end
end
