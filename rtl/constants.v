{% block sizes %}
{%- if needs.has("WAYS") %}
localparam WAYS       = {{ u.unit.ways() }};
{%- endif %}
{%- if needs.has("WAY_BITS") || needs.has("LAST_WAY") %}
localparam WAY_BITS   = {{ u.unit.way_bits() }};
{%- endif %}
localparam STATE_BITS = {{ u.unit.state_bits() }};
{%- if needs.has("SETS") %}
localparam SETS       = {{ u.unit.sets() }};
{%- endif %}
{%- if needs.has("SET_BITS") || needs.has("LAST_SET") %}
localparam SET_BITS   = {{ self.set_bits() }};
{%- endif %}
{%- if needs.has("PORTS") %}
localparam PORTS      = {{ u.unit.access_ports() }};
{%- endif %}
{%- if needs.has("LAST_WAY") %}
localparam [WAY_BITS-1:0] LAST_WAY = {{ u.unit.ways() - 1 }};
{%- endif %}
{%- if needs.has("LAST_SET") %}
localparam [SET_BITS-1:0] LAST_SET = {{ u.unit.sets() - 1 }};
{%- endif %}
{% endblock %}

{% block zero_reset %}
{%- if u.resets_to_zero() && needs.has("RESET_STATE") %}
localparam [STATE_BITS-1:0] RESET_STATE = 0;
{%- endif %}
{% endblock %}

{% block genvars %}
{%- if !self.genvars().is_empty() %}
genvar {{ self.genvars()|join(", ") }};
{%- endif %}
{% endblock %}
