// The unit beside its rules, with every input free and every register in any state at power-up.
// The solver tries to raise each bit of `goals`: a broken rule, a cover, or a failed induction step.

module prove_harness ({% for input in self.inputs() %}{{ input.name }}, {% endfor %}goals);
{%- for (name, value) in claim.parameters() %}
    localparam {{ name }} = {{ value }};
{%- endfor %}
    localparam [W-1:0] LAST = WAYS - 1;
    localparam STATE_BITS = {{ claim.state_bits() }};
    genvar i, j, l;
{% for input in self.inputs() %}
    input wire [{{ input.bits - 1 }}:0] {{ input.name }};
{%- endfor %}
{%- for output in claim.outputs() %}
    wire [{{ output.bits - 1 }}:0] {{ output.name }};
{%- endfor %}
{%- if claim.has_port("rst_n") %}
    wire rst = !rst_n;
{%- endif %}

    // An asynchronous reset may come and go without a clock edge.
    wire tick = {% if claim.may_skip_edges() %}!rst || clocked{% else %}1{% endif %};

    // The solver picks the set to watch, so what is proved of it is true of each.
    reg                 started = 0;
    reg  [SET_BITS-1:0] picked  = 0;
    wire [SET_BITS-1:0] watched = SETS == 1 ? 0 : started ? picked : pick < SETS ? pick : 0;
    always @(posedge clk) {started, picked} <= {1'b1, watched};

    prove_unit unit (
{%- for port in claim.ports %}.{{ port.name }}({{ claim.driver(port) }}), {% endfor %}.prove_setting({watched + 31'd0, tick}));
{% for check in specification::port_checks() %}
    wire {{ check }};
{%- endfor %}

    prove_rules #(
{%- for (name, _) in claim.parameters() %}.{{ name }}({{ name }}){% if !loop.last %}, {% endif %}{% endfor -%}
    ) rules (
{%- for (port, value) in claim.connections() %}
        .{{ port }}({{ value }}),
{%- endfor %}
{%- for check in specification::port_checks() %}
        .{{ check }}({{ check }}),
{%- endfor %}
        .clk(clk), .rst(rst), .watched(watched)
    );

    // Yosys joins a `hierconn` wire to the one of that name inside an instance.
    (* hierconn *) wire             \rules.defined , \rules.is_misused ;
    (* hierconn *) wire [W-1:0]     \rules.choice ;
    (* hierconn *) wire [PORTS-1:0] \rules.ambiguous ;
    wire [W-1:0] {{ claim.expected() }} = \rules.choice ;
{% if claim.has_port("state") %}
{% include "testbenches/formal/outside_state.v" %}
{% endif %}
{{- clues }}
    localparam RULES  = {{ claim.rules.len() }};
    localparam COVERS = {{ claim.covers.len() }};
    wire             is_excused = {% if claim.holds_during_reset %}0{% else %}rst{% endif %};
    wire [RULES-1:0] obeyed;
    wire [COVERS-1:0] seen;
{%- for rule in claim.rules %}
    assign obeyed[{{ loop.index0 }}] = is_excused || {{ rule }};
{%- endfor %}
{%- for cover in claim.covers %}
    assign seen[{{ loop.index0 }}] = !rst && {{ cover }};
{%- endfor %}

    reg was_reset = 0;
    always @(posedge clk) was_reset <= was_reset || rst;

    wire [RULES-1:0]  broken  = was_reset ? ~obeyed : 0;
    wire [COVERS-1:0] covered = was_reset ? seen : 0;

    // What a counterexample shows.
    localparam SHOWN = {{ self.shown_bits() }};
    wire [SHOWN-1:0] shown = { {%- for signal in shown.iter().rev() %}{{ signal.name }}{% if !loop.last %}, {% endif %}{% endfor -%} };
{% if let Some(invariant) = invariant %}
{{ invariant }}

    // The facts about the set hold while the rules are defined. They lapse in a cycle of
    // asynchronous reset, which changes the unit at once and the specification only at the edge.
    localparam INVARIANT = 1 + PART_FACTS + STORAGE_FACTS + RANK_FACTS + FACTS;
    localparam IMPLIED   = LEMMAS + RULES;
    wire [INVARIANT-PART_FACTS-2:0] set_facts = \rules.defined ? {facts, rank_facts, storage_facts} : -1;
    wire [PART_FACTS-1:0] shared_facts = \rules.is_misused ? -1 : part_facts;
    wire [LEMMAS-1:0]    set_lemmas = \rules.defined ? lemmas : -1;
    wire [INVARIANT-1:0] invariant  = is_excused ? -1 : {set_facts, shared_facts, is_in_step};
    wire [IMPLIED-1:0]   implied    = is_excused ? -1 : {obeyed, set_lemmas};

    // In any state, the facts imply the lemmas and the rules. After a reset, or after a cycle in
    // which all of those held, the facts hold. So the rules hold for ever.
    reg must_hold = 0;
    always @(posedge clk) must_hold <= rst || (&invariant && &implied);

    wire [INVARIANT-1:0] not_kept    = must_hold ? ~invariant : 0;
    wire [IMPLIED-1:0]   not_implied = !started && &invariant ? ~implied : 0;

    output wire [INVARIANT+IMPLIED+SHOWN+COVERS+RULES-1:0] goals;
    assign goals = {not_kept, not_implied, shown, covered, broken};
{%- else %}
    output wire [SHOWN+COVERS+RULES-1:0] goals;
    assign goals = {shown, covered, broken};
{%- endif %}
endmodule
