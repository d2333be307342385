{%- import "rtl/terms.v" as terms %}

{%- let late = u.unit.writes_late() %}

{#- The newest state of a set. #}
{%- macro newest(set) -%}
{% if u.unit.writes_late() %}late_write_q && late_set_q == {{ set }} ? updated : {% endif %}
{%- if u.grouped_reads().is_empty() %}stored[{{ set }}]{% else %}{{ set }}_picks[{{ set }}_group]{% endif %}
{%- endmacro %}

{#- Whether set s takes `updated`. #}
{%- macro takes_update() %}
{%- if u.unit.writes_late() %}late_write_q && late_set_q == s
{%- else if u.has_state_per_port() %}touch[PORTS-1] && set_of[PORTS-1] == s
{%- else %}|touch && {{ u.touch_set() }} == s
{%- endif %}
{%- endmacro %}

{%- macro each_set() -%}
reg [STATE_BITS-1:0] state_q;
assign stored[s] = state_q;

{% if u.unit.is_lazy() -%}
always @(posedge clk)
    if ({{ takes_update() }}) state_q <= updated;
{%- else if u.options.reset.is_async() -%}
always @({{ terms::edges() }})
    if ({{ terms::in_reset() }}) state_q <= RESET_STATE;
    else if ({{ takes_update() }}) state_q <= updated;
{%- else -%}
always @(posedge clk)
    if (rst || ({{ takes_update() }})) state_q <= written;
{%- endif %}
{%- if u.has_state_per_port() %}
{%- for earlier in (0..u.unit.access_ports() - 1).rev() %}
    else if (touch[{{ earlier }}] && set_of[{{ earlier }}] == s) state_q <= after_port{{ earlier }};
{%- endfor %}
{%- endif %}
{%- if !u.grouped_reads().is_empty() %}

if (8 * s < SETS) begin : eight_sets
{%- for set in u.grouped_reads() %}
    assign {{ set }}_picks[s] =
{%- for k in 0..8 %}
{%- if u.has_absent_sets() %}
        (stored[(8*s + {{ k }}) % SETS] & {STATE_BITS{ {{- set }}_member == 3'd{{ k }} && 8*s + {{ k }} < SETS}})
{%- else %}
        (stored[8*s + {{ k }}] & {STATE_BITS{ {{- set }}_member == 3'd{{ k }}}})
{%- endif %}{% if loop.last %};{% else %} |{% endif %}
{%- endfor %}
{%- endfor %}
end else begin : no_sets
{%- for set in u.grouped_reads() %}
    assign {{ set }}_picks[s] = RESET_STATE;
{%- endfor %}
end
{%- endif %}
{%- endmacro %}

wire [STATE_BITS-1:0] stored [0:SETS-1];
wire [STATE_BITS-1:0] updated;
{%- for set in u.grouped_reads() %}
{% if loop.first %}
// A read first picks one set of every eight by AND and OR, which beats a tree of multiplexers.
{%- endif %}
wire [STATE_BITS-1:0] {{ set }}_picks [0:SETS-1];
wire [SET_BITS-1:0]   {{ set }}_group;
wire [2:0]            {{ set }}_member;
assign { {{- set }}_group, {{ set }}_member} = {3'b000, {{ set }}};
{%- endfor %}
{%- if late %}

// A touch is logged one cycle late, so that no path runs from the sets through the update and back.
// Until it is written, the new state is forwarded.
reg  [STATE_BITS-1:0] late_state_q;
reg  [SET_BITS-1:0]   late_set_q;
reg                   late_write_q;
{% endif %}
{%- if u.has_absent_sets() %}
wire                  set_exists = {{ terms::is_set("set_index") }};
{%- endif %}
wire [STATE_BITS-1:0] current = {{ terms::unless_empty() }}
{%- if u.has_absent_sets() %}!set_exists ? RESET_STATE :
                                {% endif %}{{ newest("set_index") }};
{%- if u.has_state_per_port() %}

// A port starts from what the nearest port before it left in the same set, if any did.
wire [SET_BITS-1:0]   set_of [0:PORTS-1];
{%- for port in 0..u.unit.access_ports() %}
assign set_of[{{ port }}] = touch_set[{{ port }}*SET_BITS +: SET_BITS];
{%- endfor %}
{% for port in 0..u.unit.access_ports() %}
wire [STATE_BITS-1:0] before_port{{ port }} =
{%- for earlier in (0..port).rev() %}
    touch[{{ earlier }}] && set_of[{{ earlier }}] == set_of[{{ port }}] ? after_port{{ earlier }} :
{%- endfor %} stored[set_of[{{ port }}]];
{%- if !loop.last %}
wire [STATE_BITS-1:0] after_port{{ port }};
{%- endif %}
{%- endfor %}
{%- else if u.options.decoupled %}
wire [STATE_BITS-1:0] before_touch = {{ newest("touch_set") }};
{%- endif %}
{%- if late %}

always @(posedge clk) begin
    late_state_q <= {{ u.fetched() }};
    late_set_q   <= {{ u.touch_set() }};
end
{% if u.unit.is_lazy() %}
always @(posedge clk) late_write_q <= |touch;
{%- else %}
always @({{ terms::edges() }})
    if ({{ terms::in_reset() }}) late_write_q <= 1'b0;
    else late_write_q <= |touch;
{%- endif %}
{%- endif %}
{%- if !u.unit.is_lazy() && !u.options.reset.is_async() %}

// Reset writes every set at once, so it takes no gate for each bit stored.
wire [STATE_BITS-1:0] written = rst ? RESET_STATE : updated;
{%- endif %}
{% if u.options.parameters || u.unit.sets() > self::LONGEST_GENERATE_LOOP %}
// Two loops, since some tools limit the length of one.
generate
    for (g = 0; g < SETS; g = g + {{ self::LONGEST_GENERATE_LOOP }}) begin : group
        for (s = g; s < g + {{ self::LONGEST_GENERATE_LOOP }} && s < SETS; s = s + 1) begin : each_set
            {% filter indent(12) %}{{ each_set() }}{% endfilter %}
        end
    end
endgenerate
{%- else %}
generate
    for (s = 0; s < SETS; s = s + 1) begin : each_set
        {% filter indent(8) %}{{ each_set() }}{% endfilter %}
    end
endgenerate
{%- endif %}
