{%- if !u.options.parameters %}
localparam WAYS = {{ u.unit.ways() }};
{%- endif %}
{%- if !u.options.parameters || u.options.sets.is_none() %}
localparam SETS = {{ u.unit.sets() }};
{%- endif %}
{%- block state_width %}
localparam WAY_BITS = WAYS > 1 ? $clog2(WAYS) : 1;
{%- if !u.logic.sizes.is_empty() %}
{{ u.logic.sizes }}
{%- endif %}
localparam STATE_BITS = WAYS > 1 ? {{ u.logic.state_bits }} : 1;
{%- endblock %}
localparam SET_BITS = SETS > 1 ? $clog2(SETS) : 1;
localparam PORTS = {{ u.unit.access_ports() }};
{%- if u.options.parameters %}
localparam [WAY_BITS-1:0] LAST_WAY = WAY_BITS'(WAYS - 1);
localparam [SET_BITS-1:0] LAST_SET = SET_BITS'(SETS - 1);
{%- else %}
localparam [WAY_BITS-1:0] LAST_WAY = {{ u.unit.ways() - 1 }};
localparam [SET_BITS-1:0] LAST_SET = {{ u.unit.sets() - 1 }};
{%- endif %}
