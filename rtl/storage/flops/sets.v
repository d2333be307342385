{%- import "rtl/terms.v" as terms %}

{#- Whether any port writes a set whose number passes `test`. #}
{%- macro writes(test) -%}
sync_rst{% for (write, set, _) in u.writers(part) %} || ({{ write }} && {{ set }}{{ test }}){% endfor %}
{%- endmacro %}

{%- macro each_set(clock) -%}
{% if u.gates_choose_set(part) -%}
localparam MEMBER = s % MEMBERS;

reg [STATE_BITS-1:0] state_q;
wire is_written = sync_rst || write_set[MEMBER_BITS-1:0] == MEMBER_BITS'(MEMBER);
{%- else -%}
reg [STATE_BITS-1:0] state_q;
wire is_written = {{ writes(" == SET_BITS'(s)") }};
{%- endif %}
assign stored[s] = state_q;
{{ terms::load_when("set", "is_written", clock) }}

always @(posedge set_clk or posedge async_rst)
    if (async_rst) state_q <= RESET_STATE;
    else if (set_load) state_q <=
{%- for (write, set, data) in u.writers(part).into_iter().rev() %}
{%- if !loop.last %} {% if loop.first %}sync_rst || {% endif %}({{ write }} && {{ set }} == SET_BITS'(s)) ?{% endif %} {{ data }}{% if !loop.last %} :{% endif %}
{%- endfor %};
{%- endmacro %}

wire [STATE_BITS-1:0] stored [0:SETS-1];

{% if u.writes_by_banks(part) -%}
// A write stirs only the data lines of its own bank of 16 sets. The others rest at the reset state,
// which a reset writes to every set at once.
localparam BANK_BITS = SET_BITS - 4;
wire [STATE_BITS-1:0] written_in_bank [0:(SETS-1)/16];

for (genvar b = 0; b <= (SETS - 1) / 16; b++) begin : bank
    wire is_addressed = !sync_rst && write_set[SET_BITS-1:4] == BANK_BITS'(b);
    assign written_in_bank[b] = is_addressed ? state_d : RESET_STATE;
end
{%- else -%}
// Reset writes every set at once, so it takes no gate for each bit stored.
wire [STATE_BITS-1:0] written = sync_rst ? RESET_STATE : state_d;
{%- endif %}

{% if u.options.has_clock_gates() -%}
// A gate's own clock pin costs more than a few bits do, so the gates form a tree.
{% endif -%}
wire is_any_written = sync_rst{% for (write, _, _) in u.writers(part) %} || {{ write }}{% endfor %};
{{ terms::load_when("sets", "is_any_written") }}

{% if u.groups_sets() -%}
localparam MEMBER_BITS = SET_BITS / 2;
localparam GROUP_BITS = SET_BITS - MEMBER_BITS;
localparam MEMBERS = 2 ** MEMBER_BITS;

{% if !u.options.has_clock_gates() -%}
// Two loops, since some tools limit the length of one.
{% endif -%}
for (genvar g = 0; g <= (SETS - 1) / MEMBERS; g++) begin : group
    localparam LIMIT = (g + 1) * MEMBERS <= SETS ? (g + 1) * MEMBERS : SETS;

{% if u.gates_choose_set(part) %}
    // A gate's clock runs only if those above it are open, so it need test only its own bits.
    wire is_group_written = sync_rst || write_set[SET_BITS-1:MEMBER_BITS] == GROUP_BITS'(g);
{%- else %}
    wire is_group_written = {{ writes("[SET_BITS-1:MEMBER_BITS] == GROUP_BITS'(g)") }};
{%- endif %}
    {{ terms::load_when("group", "is_group_written", "sets_clk") }}

    for (genvar s = g * MEMBERS; s < LIMIT; s++) begin : each_set
{{ each_set("group_clk") }}
    end
end
{%- else -%}
for (genvar s = 0; s < SETS; s++) begin : each_set
{{ each_set("sets_clk") }}
end
{%- endif %}
