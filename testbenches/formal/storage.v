{%- let own_reads = unit.sets_touched() > 1 -%}

// Where the unit keeps the watched set. `is_in_step` is about its control, and the facts about its data.
{{ self.inner_or("set_state", "STATE_BITS", "0") }}
{%- if unit.keeping() == Keeping::Ram %}
{{ self.inner_or("set_q", "SET_BITS", "\\rules.touched_sets ") }}
{{ self.inner_or("asked_set_q", "SET_BITS", "\\rules.asked_set ") }}
(* hierconn *) wire [SET_BITS-1:0]       \rules.asked_set ;
(* hierconn *) wire [PORTS*SET_BITS-1:0] \rules.touched_sets ;
(* hierconn *) wire [SET_BITS+1:0]       \rules.waited ;
(* hierconn *) wire                      \rules.was_ready , \rules.ready , \rules.has_asked , \rules.has_aimed ;

wire is_on_touched_set = \rules.ready && \rules.has_aimed ;
wire is_on_asked_set   = \rules.ready && \rules.has_asked ;
wire is_in_step = \rules.ready ?
    (!is_on_touched_set || set_q == \rules.touched_sets [SET_BITS-1:0]) && (!is_on_asked_set || asked_set_q == \rules.asked_set ) :
    !\rules.was_ready && set_q == \rules.waited && set_q < SETS && !(LOOKUP && (\rules.has_asked || \rules.has_aimed ));
{%- else if unit.options().shared && unit.latency() > 0 %}
(* hierconn *) wire [PORTS*SET_BITS-1:0] \rules.touched_sets ;
(* hierconn *) wire                      \rules.has_aimed ;
{{ self.inner_or("early_set_q", unit.sets_touched() * unit.set_bits(), "\\rules.touched_sets ") }}
wire is_in_step = !\rules.has_aimed || early_set_q == \rules.touched_sets [{{ unit.sets_touched() }}*SET_BITS-1:0];
{%- else %}
wire is_in_step = 1;
{%- endif %}
{% if unit.keeping() == Keeping::Register || unit.keeping() == Keeping::Outside || unit.ways() == 1 %}
wire [STATE_BITS-1:0] kept = set_state;

localparam STORAGE_FACTS = 1;
wire storage_facts = 1;
{%- else %}
{{ self.inner("state_d", "STATE_BITS") }}
{{ self.inner_or("late_write_q", 1, "0") }}
{{ self.inner_or("late_set_q", "SET_BITS", "0") }}
wire is_pending = late_write_q && late_set_q == watched;

wire [STATE_BITS-1:0] word, real_word;
wire [STATE_BITS-1:0] newest_word = is_pending ? state_d : word;
wire                  is_uncleared;
wire [STATE_BITS-1:0] kept = fresh || is_uncleared ? RESET_STATE : newest_word;
wire [STATE_BITS-1:0] is_stored;
wire                  is_fetched;  // for a touch
wire                  is_forwarded;

// Each port starts from what those before it have left.
wire [PORTS*STATE_BITS-1:0] is_read;
wire [STATE_BITS-1:0]       left [0:PORTS];
assign left[0] = kept;
{%- for port in 0..unit.access_ports() if own_reads %}
{{ self.inner(format!("before_port{port}"), "STATE_BITS") }}
{{ self.inner(format!("after_port{port}"), "STATE_BITS") }}
assign left[{{ port + 1 }}] = aimed[{{ port }}] ? after_port{{ port }} : left[{{ port }}];
assign is_read[{{ port }}*STATE_BITS +: STATE_BITS] = aimed[{{ port }}] ? before_port{{ port }} ~^ left[{{ port }}] : -1;
{%- endfor %}
{%- if !own_reads %}
assign left[PORTS] = |aimed ? state_d : kept;
{{ self.inner("before_touch", "STATE_BITS") }}
assign is_read = DECOUPLED && is_fetched ? before_touch ~^ kept : -1;
{%- endif %}
{% if unit.keeping() == Keeping::Ram %}
// The model of the RAM has only the watched word. A set that is still to be cleared counts as reset.
(* hierconn *) wire [STATE_BITS-1:0] \{{ self.ram() }}.word ;
{{ self.inner_or("pending_q", 1, "0") }}
{{ self.inner_or("asked_pending_q", 1, "is_pending") }}
{{ self.inner("unforwarded", "STATE_BITS") }}
{{ self.inner_or("asked_unforwarded", "STATE_BITS", "word") }}

assign {word, real_word} = {2{\{{ self.ram() }}.word }};
assign is_uncleared = !\rules.ready && set_q <= watched;
assign is_stored    = -1;
assign is_fetched   = \rules.ready && set_q == watched;
assign is_forwarded = (LAZY && !\rules.known ) || ((!is_fetched || (pending_q == is_pending && (is_pending || unforwarded == word))) &&
    (!(\rules.ready && asked_set_q == watched) || (asked_pending_q == is_pending && (is_pending || asked_unforwarded == word))));
{%- else %}
{{ self.words("", unit.sets(), unit.state_bits()) }}

// A copy follows the watched set, so that only `is_stored` has to be proved set by set.
reg [STATE_BITS-1:0] copy;
always @(posedge clk) copy <= rst ? RESET_STATE : {% if unit.writes_late() %}newest_word{% else %}left[PORTS]{% endif %};

wire [STATE_BITS-1:0] of_set [0:SETS-1];
for (i = 0; i < SETS; i = i + 1) assign of_set[i] = words[i*STATE_BITS +: STATE_BITS];

assign word         = copy;
assign real_word    = of_set[watched];
assign is_uncleared = 0;
assign is_stored    = is_pending || (LAZY && !\rules.known ) ? -1 : copy ~^ real_word;
assign is_fetched   = |aimed;
assign is_forwarded = 1;
{%- endif %}

// With --low-power, a write is skipped by what the late registers hold.
{{ self.inner_or("late_state_q", "STATE_BITS", "0") }}
{{ self.inner_or("late_forced_q", 1, "1") }}
{{ self.inner_or("late_touched", 1, "1") }}
{{ self.inner_or("late_way", "W", "order[(WAYS-1)*W +: W]") }}
wire may_skip = {{ u8::from(unit.options().is_low_power()) }} && is_pending && !(LAZY && !\rules.known );
wire is_skipped_rightly = !may_skip || (!late_forced_q ? late_state_q == real_word :
    !{{ u8::from(self.has("is_news")) }} || fresh || (late_touched ? late_way : LAST) == order[(WAYS-1)*W +: W]);

localparam STORAGE_FACTS = (2 + PORTS) * STATE_BITS + 2;
wire [STATE_BITS-1:0]    is_shown      = selected ? set_state ~^ kept : -1;
wire [STORAGE_FACTS-1:0] storage_facts = {is_skipped_rightly, is_forwarded, is_read, is_shown, is_stored};
{%- endif %}
