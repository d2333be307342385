// The unit beside its rules, with every input free and every register in any state at power-up.
// The solver tries to raise each bit of `goals`: a broken rule, a cover, or a failed induction step.

module prove_harness (clk, rst, pick, set_index, touch, hit, any_way, costly, any_empty, any_locked, goals);
{%- for (name, value) in claim.parameters() %}
    localparam {{ name }} = {{ value }};
{%- endfor %}
    localparam V          = ONE_HOT ? WAYS : W;
    localparam [W-1:0] LAST = WAYS - 1;
    localparam STATE_BITS = {{ unit.state_bits() }};

    input wire                clk, rst, costly;
    input wire [SET_BITS-1:0] pick, set_index;
    input wire [PORTS-1:0]    touch, hit;
    input wire [PORTS*V-1:0]  any_way;
    input wire [WAYS-1:0]     any_empty, any_locked;

    genvar i, j;

    // The only limit on the inputs: a one-hot hit has at most one bit set.
    wire [PORTS*V-1:0] way;
    for (i = 0; i < PORTS; i = i + 1) begin : legal
        wire [V-1:0] given = any_way[i*V +: V];
        assign way[i*V +: V] = ONE_HOT && hit[i] && |(given & (given - 1'b1)) ? 0 : given;
    end

    wire [WAYS-1:0] empty  = {% if unit.options().empty_first %}any_empty{% else %}0{% endif %};
    wire [WAYS-1:0] locked = {% if unit.options().lock %}any_locked{% else %}0{% endif %};
    wire [V-1:0]    victim;
    wire            no_victim{% if !unit.options().lock %} = 0{% endif %};
    wire            ready{% if unit.storage() != Storage::Ram %} = 1{% endif %};

    // The solver picks the set to watch, so what is proved of it is true of each.
{%- if unit.options().sets.is_some() %}
    reg [SET_BITS-1:0] watched;
    always @(posedge clk) if (rst) watched <= pick < SETS ? pick : 0;
{%- else %}
    wire [SET_BITS-1:0] watched = set_index;
{%- endif %}
{% if unit.storage() == Storage::None %}
    reg  [STATE_BITS-1:0] state;
    wire [STATE_BITS-1:0] next_state;
    always @(posedge clk) state <= rst ? 0 : next_state;

    wire idle_keeps_state = |touch || next_state == state;
{%- else %}
    wire idle_keeps_state = 1;
{%- endif %}

    prove_unit unit (
{%- for port in unit.ports() %}.{{ port.name }}({{ port.name }}){% if !loop.last %}, {% endif %}{% endfor -%}
    );

{% for check in claim::port_checks() %}
    wire {{ check }};
{%- endfor %}

    lru_rules #(
{%- for (name, _) in claim.parameters() %}.{{ name }}({{ name }}){% if !loop.last %}, {% endif %}{% endfor -%}
    ) rules (
{%- for check in claim::port_checks() %}
        .{{ check }}({{ check }}),
{%- endfor %}
        .clk(clk), .rst(rst), .watched(watched), .set_index(set_index), .touch(touch), .hit(hit), .way(way),
        .empty(empty), .locked(locked), .victim(victim), .no_victim(no_victim), .ready(ready)
    );

    // Yosys joins a `hierconn` wire to the one of that name inside an instance.
    (* hierconn *) wire         \rules.selected ;
    (* hierconn *) wire [W-1:0] \rules.oldest ;
    wire         selected = \rules.selected ;
    wire [W-1:0] oldest   = \rules.oldest ;
{% if let Some(twin) = twin %}
    // A unit of one set in flip-flops, which sees only the accesses to the watched set.
    wire [PORTS-1:0] twin_touch = selected ? touch : 0;
    wire [V-1:0]     twin_victim;

    {{ twin.name() }} twin (
{%- for port in twin.ports() %}
{%- if port.direction == Direction::Input && port.name != "touch" %}.{{ port.name }}({{ port.name }}), {% endif %}
{%- endfor %}.touch(twin_touch), .victim(twin_victim));

    wire acts_as_one_set = !selected || victim == twin_victim;
{%- else %}
    wire acts_as_one_set = 1;
{%- endif %}

    localparam RULES  = {{ claim.rules.len() }};
    localparam COVERS = {{ claim.covers.len() }};
    wire [RULES-1:0]  obeyed;
    wire [COVERS-1:0] seen;
{%- for rule in claim.rules %}
    assign obeyed[{{ loop.index0 }}] = {{ rule }};
{%- endfor %}
{%- for cover in claim.covers %}
    assign seen[{{ loop.index0 }}] = {{ cover }};
{%- endfor %}

    reg was_reset = 0;
    always @(posedge clk) was_reset <= was_reset || rst;

    wire [RULES-1:0]  broken  = was_reset ? ~obeyed : 0;
    wire [COVERS-1:0] covered = was_reset ? seen : 0;

    // What a counterexample shows.
    localparam SHOWN = {{ self.shown_bits() }};
    wire [SHOWN-1:0] shown = { {%- for signal in shown.iter().rev() %}{{ signal.name }}{% if !loop.last %}, {% endif %}{% endfor -%} };
{% if let Some(invariant) = invariant %}
{% include "testbenches/formal/ghosts.v" %}

{{ invariant }}
{%- if !invariant.contains("localparam LEMMAS") %}
    localparam LEMMAS = 1;
    wire lemmas = 1;
{%- endif %}

    // In any state, the facts imply the lemmas and the rules. After a reset, or after a cycle in
    // which all of those held, the facts hold. So the rules hold for ever.
    localparam IMPLIED = LEMMAS + RULES;
    localparam STEPS   = IMPLIED + GHOST_FACTS + FACTS;
    wire [GHOST_FACTS+FACTS-1:0] invariant = {facts, ghost_facts};
    wire [IMPLIED-1:0]           implied   = {obeyed, lemmas};

    reg stepped = 0, must_hold = 0;
    always @(posedge clk) {stepped, must_hold} <= {1'b1, rst || (&invariant && &implied)};

    wire [GHOST_FACTS+FACTS-1:0] not_kept    = must_hold ? ~invariant : 0;
    wire [IMPLIED-1:0]           not_implied = !stepped && &invariant ? ~implied : 0;

    output wire [STEPS+SHOWN+COVERS+RULES-1:0] goals;
    assign goals = {not_kept, not_implied, shown, covered, broken};
{%- else %}
    output wire [SHOWN+COVERS+RULES-1:0] goals;
    assign goals = {shown, covered, broken};
{%- endif %}
endmodule
