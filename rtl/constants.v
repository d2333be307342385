{% block ways %}
{%- if !u.options.parameters && needs.has("WAYS") %}
localparam WAYS       = {{ u.unit.ways() }};
{%- endif %}
{% endblock %}

{% block state_width %}
{%- if needs.has("WAY_BITS") || needs.has("LAST_WAY") %}
localparam WAY_BITS   = {% if u.options.parameters %}WAYS > 1 ? $clog2(WAYS) : 1{% else %}{{ u.unit.way_bits() }}{% endif %};
{%- endif %}
{%- if !logic.sizes.is_empty() %}
{{ logic.sizes }}
{%- endif %}
localparam STATE_BITS = {% if u.options.parameters %}WAYS > 1 ? {{ logic.state_bits }} : 1{% else %}{{ logic.state_bits }}{% endif %};
{% endblock %}

{% block other_sizes %}
{%- if !u.options.parameters && needs.has("SETS") %}
localparam SETS       = {{ u.unit.sets() }};
{%- endif %}
{%- if needs.has("SET_BITS") || needs.has("LAST_SET") %}
localparam SET_BITS   = {% if u.options.parameters %}SETS > 1 ? $clog2(SETS) : 1{% else %}{{ u.unit.set_bits() }}{% endif %};
{%- endif %}
{%- if needs.has("PORTS") %}
localparam PORTS      = {{ u.unit.access_ports() }};
{%- endif %}
{%- if needs.has("LAST_WAY") %}
localparam [WAY_BITS-1:0] LAST_WAY = {% if u.options.parameters %}WAYS[WAY_BITS-1:0] - 1'b1{% else %}{{ u.unit.ways() - 1 }}{% endif %};
{%- endif %}
{%- if needs.has("LAST_SET") %}
localparam [SET_BITS-1:0] LAST_SET = {% if u.options.parameters %}SETS[SET_BITS-1:0] - 1'b1{% else %}{{ u.unit.sets() - 1 }}{% endif %};
{%- endif %}
{% endblock %}

{% block zero_reset %}
{%- if u.resets_to_zero() && needs.has("RESET_STATE") %}
localparam [STATE_BITS-1:0] RESET_STATE = 0;
{%- endif %}
{% endblock %}
