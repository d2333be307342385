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
{%- endif %}
{%- if probe.stimulus.has("settling") %}

    // While settling the inputs stand still, and `ready` may rise at any time.
    // The unit must log the touch of its first ready cycle and none before; none after gets through.
    reg was_ready;
    always @(posedge clk) was_ready <= !rst && (was_ready || ready);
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
        unknown && !(touch[{{ port }}] && hit[{{ port }}]) ? {{ width }}'bx : way[{{ port * width }} +: {{ width }}];
{%- endfor %}
{%- endif %}

    {{ probe.module }} dut (
{%- for port in probe.ports %}
        .{{ port.name }}({{ self.driver(port) }}){% if !loop.last %},{% endif %}
{%- endfor %}
    );
{%- if probe.observed.has("current") %}

    wire [{{ probe.unit.state_bits() - 1 }}:0] current = dut.current;
{%- endif %}

    assign observed = {{ probe.observed.concatenation() }};
endmodule
