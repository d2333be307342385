{#- The parts of the state beside the main one are the specification's, in the same order. #}
{%- let shared_bits = self.shared_bits() %}
(* hierconn *) wire [{{ shared_bits }}-1:0] \rules.scheme.shared ;
wire [{{ shared_bits }}-1:0] shared = \rules.scheme.shared ;
{%- for (name, low, bits) in self.shared_parts() %}
{{ self.inner(name, bits) }}
wire {{ name }}_is_right = {{ name }} == shared[{{ low }} +: {{ bits }}];
{%- endfor %}
{%- if let Some((low, bits)) = self.history() %}

// Each leader's history, with any write that is still due.
localparam LEADERS     = {{ self.leaders().len() }};
localparam LEADER_BITS = LEADERS > 1 ? $clog2(LEADERS) : 1;
(* hierconn *) wire [SETS-1:0] \rules.known_sets ;
{{ self.inner("history_d", bits) }}
{{ self.inner_or("history_late_write_q", 1, "0") }}
{{ self.inner_or("history_late_set_q", "LEADER_BITS", "0") }}
{{ self.inner_or("history_ready_q", 1, "1") }}
{{ self.inner_or("history_set_q", "LEADER_BITS", "0") }}
{{ self.words("history_", self.leaders().len(), bits) }}
wire [2*LEADERS-1:0] history_is_right;

// With --low-power, a write is skipped by what the late registers hold. The counters step with the main one.
{{ self.inner_or("history_late_state_q", bits, "0") }}
{{ self.inner_or("history_late_forced_q", 1, "0") }}
{{ self.inner_or("late_due_q", 1, "0") }}
wire history_may_skip = {{ u8::from(unit.options().is_low_power()) }} && !history_late_forced_q;
wire steps_are_written = {% if unit.options().is_low_power() && unit.writes_late() %}!late_due_q || late_write_q{% else %}1{% endif %};
{%- if unit.keeping() == Keeping::Ram %}
{{ self.inner("history_unforwarded", bits) }}
{{ self.inner_or("history_pending_q", 1, "0") }}
{%- endif %}
{%- for set in self.leaders() %}

wire is_due{{ set }}   = history_late_write_q && history_late_set_q == {{ loop.index0 }};
wire is_known{{ set }} = !LAZY || \rules.known_sets [{{ set }}];
wire [{{ bits }}-1:0] word{{ set }} = history_words[{{ loop.index0 * bits }} +: {{ bits }}];
wire is_skipped_rightly{{ set }} = !is_known{{ set }} || !is_due{{ set }} || !history_may_skip || history_late_state_q == word{{ set }};
assign history_is_right[2*{{ loop.index0 }}] = !is_known{{ set }} || shared[{{ low + set * bits }} +: {{ bits }}] ==
    (!history_ready_q && history_set_q <= {{ loop.index0 }} ? 0 : is_due{{ set }} ? history_d : word{{ set }});
{%- if unit.keeping() == Keeping::Ram %}
assign history_is_right[2*{{ loop.index0 }} + 1] = is_skipped_rightly{{ set }} && (!history_ready_q ||
    ((!is_known{{ set }} || history_set_q != {{ loop.index0 }} || (history_pending_q == is_due{{ set }} && (is_due{{ set }} || history_unforwarded == word{{ set }}))) &&
     (!is_on_touched_set || set_q != {{ set }} || history_set_q == {{ loop.index0 }})));
{%- else %}
assign history_is_right[2*{{ loop.index0 }} + 1] = is_skipped_rightly{{ set }};
{%- endif %}
{%- endfor %}
{%- if unit.clears_ram() %}
wire history_is_in_step = steps_are_written && (history_ready_q || (!\rules.ready && history_set_q == set_q && history_set_q < LEADERS));
{%- else %}
wire history_is_in_step = steps_are_written;
{%- endif %}
{%- else %}
localparam LEADERS = 1;
wire [1:0] history_is_right = -1;
wire history_is_in_step = 1;
{%- endif %}

localparam PART_FACTS = 2 * LEADERS + 1 + {{ self.shared_parts().len() }};
wire [PART_FACTS-1:0] part_facts = {history_is_right, history_is_in_step
{%- for (name, _, _) in self.shared_parts() %}, {{ name }}_is_right{% endfor %}};
