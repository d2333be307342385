{%- macro inner(name, bits) -%}
(* hierconn *) wire [{{ bits }}-1:0] \{{ inside }}{{ name }} ;
wire [{{ bits }}-1:0] {{ name.replace(".", "_") }} = \{{ inside }}{{ name }} ;
{%- endmacro -%}
{%- let own_reads = unit.options().decoupled && unit.access_ports() > 1 -%}

// Where the unit keeps the watched set. `is_in_step` is about its control, and the facts about its data.
{{ inner("current", "STATE_BITS") }}
{% if unit.keeping() == Keeping::Register || unit.keeping() == Keeping::Outside -%}
wire [STATE_BITS-1:0] kept = current;

localparam STORAGE_FACTS = 1;
wire storage_facts = 1;
wire is_in_step    = 1;
{%- else -%}
{{ inner("updated", "STATE_BITS") }}
{%- if writes_late %}
{{ inner("late_write_q", "1") }}
{{ inner("late_set_q", "SET_BITS") }}
wire is_pending = late_write_q && late_set_q == watched;
{%- else %}
wire is_pending = 0;
{%- endif %}

wire [STATE_BITS-1:0] word;
wire [STATE_BITS-1:0] newest_word = is_pending ? updated : word;
wire                  is_uncleared;
wire [STATE_BITS-1:0] kept = fresh || is_uncleared ? RESET_STATE : newest_word;
wire [STATE_BITS-1:0] is_stored;
wire                  is_fetched;  // for a touch

// Each port starts from what those before it have left.
wire [PORTS*STATE_BITS-1:0] is_read;
wire [STATE_BITS-1:0]       left [0:PORTS];
assign left[0] = kept;
{%- for port in 0..unit.access_ports() %}
{%- if own_reads %}
{{ inner(format!("before_port{port}"), "STATE_BITS") }}
{%- if !loop.last %}
{{ inner(format!("after_port{port}"), "STATE_BITS") }}
{%- endif %}
assign left[{{ port + 1 }}] = aimed[{{ port }}] ? {% if loop.last %}updated{% else %}after_port{{ port }}{% endif %} : left[{{ port }}];
assign is_read[{{ port }}*STATE_BITS +: STATE_BITS] = aimed[{{ port }}] ? before_port{{ port }} ~^ left[{{ port }}] : -1;
{%- endif %}
{%- endfor %}
{%- if !own_reads %}
assign left[PORTS] = |aimed ? updated : kept;
{%- if unit.options().decoupled %}
{{ inner("before_touch", "STATE_BITS") }}
assign is_read = is_fetched ? before_touch ~^ kept : -1;
{%- else %}
assign is_read = -1;
{%- endif %}
{%- endif %}
{% if unit.keeping() == Keeping::Ram %}
// The model of the RAM has only the watched word. A set that is still to be cleared counts as reset.
{{ inner("ram.word", "STATE_BITS") }}
{{ inner("set_q", "SET_BITS") }}
(* hierconn *) wire [PORTS*SET_BITS-1:0] \rules.touched_sets ;
(* hierconn *) wire [SET_BITS+1:0]       \rules.waited ;
(* hierconn *) wire                      \rules.was_ready ;
(* hierconn *) wire                      \rules.ready ;

assign word         = ram_word;
assign is_uncleared = !\rules.ready && set_q <= watched;
assign is_stored    = -1;
assign is_fetched   = \rules.ready && set_q == watched;

wire is_in_step = \rules.ready ? set_q == \rules.touched_sets [SET_BITS-1:0] :
    !\rules.was_ready && set_q == \rules.waited && set_q < SETS;
{%- else %}
wire [STATE_BITS-1:0] of_set [0:SETS-1];
{%- for set in 0..unit.sets() %}
(* hierconn *) wire [STATE_BITS-1:0] \{{ inside }}stored[{{ set }}] ;
assign of_set[{{ set }}] = \{{ inside }}stored[{{ set }}] ;
{%- endfor %}

// A copy follows the watched set, so that only `is_stored` has to be proved set by set.
reg [STATE_BITS-1:0] copy;
always @(posedge clk) copy <= rst ? RESET_STATE : {% if writes_late %}newest_word{% else %}left[PORTS]{% endif %};

assign word         = copy;
assign is_uncleared = 0;
assign is_stored    = is_pending || (LAZY && !\rules.known ) ? -1 : copy ~^ of_set[watched];
assign is_fetched   = |aimed;

wire is_in_step = 1;
{%- endif %}

localparam STORAGE_FACTS = (2 + PORTS) * STATE_BITS;
wire [STATE_BITS-1:0]    is_shown      = selected ? current ~^ kept : -1;
wire [STORAGE_FACTS-1:0] storage_facts = {is_read, is_shown, is_stored};
{%- endif %}
