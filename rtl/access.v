{#- One port's pins. #}
{%- macro touch() %}touch{% if u.unit.access_ports() > 1 %}[p]{% endif %}{% if u.unit.storage() == Storage::Ram %} && ready{% endif %}{% endmacro %}
{%- macro hit() %}hit{% if u.unit.access_ports() > 1 %}[p]{% endif %}{% endmacro %}
{%- macro way() %}way
{%- if u.unit.access_ports() > 1 %}{% if u.options.one_hot %}[p*WAYS +: WAYS]{% else %}[p*WAY_BITS +: WAY_BITS]{% endif %}{% endif %}
{%- endmacro %}
{%- macro exists() %}{% if u.options.one_hot %}|{{ way() }}{% else %}{{ way() }} <= LAST_WAY{% endif %}{% endmacro %}

{%- if u.has(Signal::TouchedWay) || u.has(Signal::TouchedMask) || u.has(Signal::Filled) %}
// The access to log.
{%- endif %}
{%- if u.has(Signal::Touched) %}
wire                touched      = {{ touch() }}
{%- if u.has_absent_ways() && u.options.lock %} && ({{ hit() }} ? {{ exists() }} : !no_victim)
{%- else if u.has_absent_ways() %} && (!{{ hit() }} || ({{ exists() }}))
{%- else if u.options.lock %} && ({{ hit() }} || !no_victim)
{%- endif %};
{%- endif %}
{%- if u.has(Signal::Filled) %}
wire                filled       = {{ touch() }} && !{{ hit() }};  // a miss
{%- endif %}
{%- if u.has(Signal::TouchedWay) %}
wire [WAY_BITS-1:0] touched_way  = {{ hit() }} ? {% if u.options.one_hot %}encode({{ way() }}) : victim_way{% else %}{{ way() }} : victim{% endif %};
{%- endif %}
{%- if u.has(Signal::TouchedMask) %}
wire [WAYS-1:0]     touched_mask =
{%- if u.options.one_hot %} ({{ hit() }} ? {{ way() }} : victim) & {WAYS{ {{- touch() }}}}
{%- else if u.decodes_touched_way() %} decode(touched_way, touched)
{%- else %} decode({{ way() }}, {{ touch() }} && {{ hit() }}) | (victim_mask & {WAYS{filled}})
{%- endif %};  // one-hot; zero if idle
{%- endif %}
{%- if u.holds_pipeline() %}

// The pipeline moves only on a touch.
wire [STATE_BITS-1:0] advanced;
assign {{ u.wiring.next }} = touched ? advanced : {{ u.wiring.state }};
{%- endif %}
