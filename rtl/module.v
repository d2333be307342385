{{ constants }}

{{ ties }}

{% if u.unit.ways() > 1 || u.options.parameters -%}
{{ u.logic.constants }}
{%- else -%}
let RESET_STATE = {STATE_BITS{1'b0}};
let INVERTED = RESET_STATE;
{%- endif %}
{% include "rtl/functions/counting_up.v" %}

{{ replacement }}

{{ storage }}
