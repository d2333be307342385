{%- import "rtl/terms.v" as terms %}

{#- One port's pins. #}
{%- macro touch() %}touch{% if u.unit.access_ports() > 1 %}[p]{% endif %}{% if u.unit.clears_ram() %} && ready{% endif %}{% endmacro %}
{%- macro enable() %}{{ touch() }}{% if u.has_fast_mask() && u.fold().is_some() %} && !rst{% endif %}{% endmacro %}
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

{#- The values of the wires that an update reads. #}
{%- macro touched() %}{{ touch() }}
{%- if u.options.decoupled %}{% if u.has_absent_ways() %} && {{ exists() }}{% endif %}
{%- else if u.has_absent_ways() && u.options.lock %} && ({{ hit() }} ? {{ exists() }} : !no_victim)
{%- else if u.has_absent_ways() %} && (!{{ hit() }} || {{ exists() }})
{%- else if u.options.lock %} && ({{ hit() }} || !no_victim)
{%- endif %}
{%- endmacro %}
{%- macro filled() %}{{ touch() }} && !{{ hit() }}
{%- if u.options.decoupled %}{% if u.has_absent_ways() %} && {{ exists() }}{% endif %}
{%- else if u.options.lock && u.reads(Signal::Filled) %} && !no_victim
{%- endif %}
{%- endmacro %}
{%- macro way_number() %}{% if u.options.one_hot %}way_number{% else %}{{ way() }}{% endif %}{% endmacro %}
{%- macro victim_number() %}victim{% if u.options.one_hot %}_way{% endif %}{% endmacro %}
{%- macro mask() %}
{%- if u.options.one_hot && u.options.decoupled %}{{ way() }} & {WAYS{ {{- enable() }}}}
{%- else if u.options.one_hot %}({{ hit() }} ? {{ way() }} : victim) & {WAYS{ {{- enable() }}}}
{%- else if u.decodes_touched_way() %}fn_decode(touched_way, touched)
{%- else if u.options.decoupled %}fn_decode({{ way() }}, {{ touch() }})
{%- else if u.has_fast_mask() %}(victim_mask | {WAYS{ {{- hit() }}}}) &
                                   ((fn_decode({{ way() }}, 1'b1) | {WAYS{!{{ hit() }}}}) & {WAYS{ {{- enable() }}}})
{%- else %}fn_decode({{ way() }}, {{ touch() }} && {{ hit() }}) | (victim_mask & {WAYS{filled}})
{%- endif %}
{%- endmacro %}

{%- let named = u.options.decoupled %}
{%- let numbered = u.has(Signal::TouchedWay) %}
{%- let keeps_mask = u.has(Signal::TouchedMask) && !u.decodes_touched_way() %}
{%- if u.unit.writes_late() %}
// The access to log waits a cycle, beside the state that it updates.
{%- else %}
// The access to log.
{%- endif %}
{%- if numbered && u.options.one_hot %}
wire [WAY_BITS-1:0] way_number   = fn_encode({{ way() }});
{%- endif %}
{%- if u.unit.writes_late() %}
{%- if u.has(Signal::Touched) %}
reg                 touched;
{%- endif %}
{%- if u.has(Signal::Filled) %}
reg                 filled;  // a miss
{%- endif %}
{%- if numbered && named %}
reg  [WAY_BITS-1:0] late_way_q;
wire [WAY_BITS-1:0] touched_way = late_way_q;
{%- else if numbered %}
reg                 late_hit_q;
reg  [WAY_BITS-1:0] late_way_q, late_victim_q;
wire [WAY_BITS-1:0] touched_way = late_hit_q ? late_way_q : late_victim_q;
{%- endif %}
{%- if keeps_mask %}
reg  [WAYS-1:0]     touched_mask;  // one-hot; zero if idle
{%- else if u.has(Signal::TouchedMask) %}
wire [WAYS-1:0]     touched_mask = {{ mask() }};  // one-hot; zero if idle
{%- endif %}

always @(posedge clk) begin
{%- if u.has(Signal::Touched) %}
    touched       <= {{ touched() }};
{%- endif %}
{%- if u.has(Signal::Filled) %}
    filled        <= {{ filled() }};
{%- endif %}
{%- if numbered %}
    late_way_q    <= {{ way_number() }};
{%- endif %}
{%- if numbered && !named %}
    late_hit_q    <= {{ hit() }};
    late_victim_q <= {{ victim_number() }};
{%- endif %}
{%- if keeps_mask %}
    touched_mask  <= {{ mask() }};
{%- endif %}
end
{%- else %}
{%- if u.has(Signal::Touched) %}
wire                touched      = {{ touched() }};
{%- endif %}
{%- if u.has(Signal::Filled) %}
wire                filled       = {{ filled() }};  // a miss
{%- endif %}
{%- if numbered %}
wire [WAY_BITS-1:0] touched_way  = {% if named %}{{ way_number() }}{% else %}{{ hit() }} ? {{ way_number() }} : {{ victim_number() }}{% endif %};
{%- endif %}
{%- if u.has(Signal::TouchedMask) %}
wire [WAYS-1:0]     touched_mask = {{ mask() }};  // one-hot; zero if idle
{%- endif %}
{%- endif %}
{%- if u.holds_pipeline() %}

// The pipeline moves only on a touch.
wire [STATE_BITS-1:0] advanced;
assign {{ u.wiring.next }} = touched ? advanced : {{ u.wiring.state }};
{%- endif %}
