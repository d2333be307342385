// Wraps {{ probe.module }}: one packed vector in, one packed vector out.
// Each field takes whole hexadecimal digits. The unit sees a stimulus once `load` has risen.
// `clk` follows `load` from the second cycle on, so the unit's first edge is that of its reset.
module {{ name }} (
    input  wire clk,
    input  wire load,
    input  wire [{{ probe.stimulus.bits() - 1 }}:0] stimulus,
    output wire [{{ probe.observed.bits() - 1 }}:0] observed
);
    reg [{{ probe.stimulus.bits() - 1 }}:0] stimulus_q = 0;
    always @(posedge load) stimulus_q <= stimulus;
{% for field in probe.stimulus.fields %}
    wire [{{ field.bits - 1 }}:0] {{ field.name }} = stimulus_q{{ probe.stimulus.select(field) }};
{%- endfor %}
{%- for port in self.outputs() %}
    wire [{{ port.bits - 1 }}:0] {{ port.name }};
{%- endfor %}
{%- if probe.is_stateless() %}

    // The unit has no storage, so its state is kept here.
    reg [{{ probe.state_port_bits() - 1 }}:0] state;
    always @(posedge clk) state <= rst ? 0 : next_state;
    wire idle_keeps_state = (|touch) || next_state == state;
{%- else %}
{%- let reset = probe.unit.options().reset %}
{%- if probe.stimulus.has("reset_pulse") %}

    // A pulse ends halfway through its cycle, so no rising edge sees it.
    reg pulse_ended = 0;
    always @(negedge load) pulse_ended <= reset_pulse;
    wire resetting = rst || (reset_pulse && !pulse_ended);
{%- else %}

    wire resetting = rst;
{%- endif %}
    wire {{ reset.port() }}_given = {% if reset.is_low() %}!{% endif %}resetting;
{%- endif %}
{%- if probe.stimulus.has("settling") %}

    // While settling the inputs stand still, and `ready` may rise at any time.
    // The unit must log the touch of its first ready cycle and none before; none after gets through.
    reg was_ready;
    always @(posedge clk) was_ready <= !rst{% if probe.stimulus.has("reset_pulse") %} && !reset_pulse{% endif %} && (was_ready || ready);
    wire [{{ probe.unit.access_ports() - 1 }}:0] touch_given = settling && was_ready ? 0 : touch;
{%- endif %}
{%- if probe.stimulus.has("unknown") %}

    // An input that the unit must ignore is sometimes X.
{%- let accesses = probe.unit.access_ports() %}
{%- let width = probe.unit.way_port_bits() %}
    wire [{{ accesses - 1 }}:0] hit_given;
    wire [{{ accesses * width - 1 }}:0] way_given;
{%- for port in 0..accesses %}
    assign hit_given[{{ port }}] = unknown && !touch[{{ port }}] ? 1'bx : hit[{{ port }}];
    assign way_given[{{ port * width }} +: {{ width }}] =
        unknown && !(touch[{{ port }}]{% if !probe.unit.options().decoupled %} && hit[{{ port }}]{% endif %}) ? {{ width }}'bx : way[{{ port * width }} +: {{ width }}];
{%- endfor %}
{%- if self.blurs_touch_set() %}
{%- let bits = probe.unit.set_bits() %}
    wire [{{ accesses * bits - 1 }}:0] touch_set_given;
{%- for port in 0..accesses %}
    assign touch_set_given[{{ port * bits }} +: {{ bits }}] =
        unknown && !touch[{{ port }}] ? {{ bits }}'bx : touch_set[{{ port * bits }} +: {{ bits }}];
{%- endfor %}
{%- endif %}
{%- endif %}
{%- if probe.observed.has("choice_ignores_access") %}

    // Where several victims are right, the unit must name the same before and after it sees the access.
    reg began = 0, halved = 0;
    reg [{{ probe.unit.way_port_bits() - 1 }}:0] early_victim;
    always @(posedge load) began <= !halved;
    always @(negedge load) {halved, early_victim} <= {began, victim};
    wire is_early = began != halved;
    wire choice_ignores_access = early_victim === victim
{%- if probe.stimulus.has("locked") %} || &locked{% endif %}{% if probe.stimulus.has("reset_pulse") %} || reset_pulse{% endif %};
{%- endif %}

    {{ self.module() }} dut (
{%- for port in probe.ports %}
        .{{ probe.unit.spelling(port.name) }}({{ self.driver(port) }}){% if !loop.last %},{% endif %}
{%- endfor %}
    );
{%- if probe.observed.has("hit_ignores_state") %}

    // A second instance has not read the state. On a hit it must write the same.
    wire [{{ probe.state_port_bits() - 1 }}:0] blind_write_mask, blind_write_data;
    {{ self.module() }} blind (
{%- for port in probe.ports %}
        .{{ probe.unit.spelling(port.name) }}({{ self.blind_driver(port) }}){% if !loop.last %},{% endif %}
{%- endfor %}
    );
    wire hits_only = (|touch) && !(|(touch & ~hit));
    wire hit_ignores_state =
        !hits_only || {blind_write_mask, blind_write_data} == {write_mask, write_data};
{%- endif %}
{%- if probe.observed.has("write_gives_next_state") %}
    wire write_gives_next_state = next_state == (state & ~write_mask | write_data & write_mask);
{%- endif %}
{%- if probe.observed.has("sram_is_used_rightly") %}
{%- let unit = probe.unit %}

{% include "testbenches/sram.v" %}

    // No address is read as it is written, or without a look-up, and no pin that counts is unknown.
    wire sram_is_used_rightly = resetting || (^{ram_read, ram_write, ram_write_address} !== 1'bx && !ram_collides0
{%- if unit.options().decoupled %} && !ram_collides1{% endif %}
{%- if probe.has_port("lookup") %} && (ram_read & ~{ {%- if probe.has_port("touch_lookup") %}touch_lookup, {% endif %}lookup}) == 0{% endif %});
{%- endif %}
{%- if probe.observed.has("writes_only_changes") %}

    wire writes_only_changes = may_write || !dut.{{ probe.signals["write"] }};
{%- endif %}
{%- if probe.observed.has("set_state") %}

    wire [{{ probe.unit.state_bits() - 1 }}:0] set_state = dut.{{ probe.signals["set_state"] }};
{%- endif %}

    assign observed = {{ probe.observed.concatenation() }};
endmodule
