{%- import "rtl/terms.v" as terms %}

{#- One port's pins. #}
{%- macro touch() %}touch{% if u.unit.access_ports() > 1 %}[p]{% endif %}{% if u.unit.clears_ram() %} && ready{% endif %}{% endmacro %}
{%- macro hit() %}hit{% if u.unit.access_ports() > 1 %}[p]{% endif %}{% endmacro %}
{%- macro way() %}way
{%- if u.unit.access_ports() > 1 %}{% if u.options.one_hot %}[p*WAYS +: WAYS]{% else %}[p*WAY_BITS +: WAY_BITS]{% endif %}{% endif %}
{%- endmacro %}
{%- macro exists() %}
{%- if u.options.one_hot %}(|{{ way() }})
{%- else if u.unit.access_ports() > 1 %}{{ terms::is_way("way[p*WAY_BITS +: WAY_BITS]") }}
{%- else %}{{ terms::is_way("way") }}
{%- endif %}
{%- endmacro %}

{%- let named = u.options.decoupled %}
{%- let d = u.access_suffix() %}
// The access to log.
{%- if u.has(Signal::Touched) %}
wire                touched{{ d }}      = {{ touch() }}
{%- if named %}{% if u.has_absent_ways() %} && {{ exists() }}{% endif %}
{%- else if u.has_absent_ways() && u.options.lock %} && ({{ hit() }} ? {{ exists() }} : !no_victim)
{%- else if u.has_absent_ways() %} && (!{{ hit() }} || {{ exists() }})
{%- else if u.options.lock %} && ({{ hit() }} || !no_victim)
{%- endif %};
{%- endif %}
{%- if u.has(Signal::Filled) %}
wire                filled{{ d }}       = {{ touch() }} && !{{ hit() }}
{%- if named %}{% if u.has_absent_ways() %} && {{ exists() }}{% endif %}
{%- else if u.options.lock && u.reads(Signal::Filled) %} && !no_victim
{%- endif %};  // a miss
{%- endif %}
{%- if u.has(Signal::TouchedWay) %}
wire [WAY_BITS-1:0] touched_way{{ d }}  = {% if !named %}{{ hit() }} ? {% endif %}
{%- if u.options.one_hot %}fn_encode({{ way() }}){% else %}{{ way() }}{% endif %}
{%- if !named %} : victim{% if u.options.one_hot %}_way{% endif %}{% endif %};
{%- endif %}
{%- if u.has(Signal::TouchedMask) %}
wire [WAYS-1:0]     touched_mask{{ d }} =
{%- if u.options.one_hot && named %} {{ way() }} & {WAYS{ {{- touch() }}}}
{%- else if u.options.one_hot %} ({{ hit() }} ? {{ way() }} : victim) & {WAYS{ {{- touch() }}}}
{%- else if named %} fn_decode({{ way() }}, {{ touch() }})
{%- else if u.decodes_touched_way() %} fn_decode(touched_way{{ d }}, touched{{ d }})
{%- else %} fn_decode({{ way() }}, {{ touch() }} && {{ hit() }}) | (victim_mask & {WAYS{filled{{ d }}}})
{%- endif %};  // one-hot; zero if idle
{%- endif %}
{%- if u.unit.writes_late() %}

// It waits a cycle, beside the state that it updates.
{%- for (range, name) in u.late_signals() %}
reg  {{ range|fmt("{:<14}") }} {{ name }};
{%- endfor %}

always @(posedge clk) begin
{%- for (_, name) in u.late_signals() %}
    {{ name }} <= {{ name }}_d;
{%- endfor %}
end
{%- endif %}
{%- if u.holds_pipeline() %}

// The pipeline moves only on a touch.
wire [STATE_BITS-1:0] advanced;
assign {{ u.wiring.next }} = touched ? advanced : {{ u.wiring.state }};
{%- endif %}
