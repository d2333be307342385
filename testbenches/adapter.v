{%- macro declared(direction, bits) -%}
{% if direction == Direction::Input %}input {% else %}output{% endif %} wire [{{ bits - 1 }}:0]
{%- endmacro -%}

// Gives {{ unit.name() }} the ports of a generated unit.
module {{ self::ADAPTER }} (
{%- for port in passed %}
    {{ declared(port.direction, port.bits) }} {{ self::SPARE }}{{ port.name }},
{%- endfor %}
{%- for wire in wiring.wires %}
    {{ declared(wire.ours.direction, wire.ours.bits) }} {{ wire.ours.name }}{% if !loop.last %},{% endif %}
{%- endfor %}
);
{%- if self.wire("rst").is_some() %}
    wire rst_n = !rst;
{%- else if self.wire("rst_n").is_some() %}
    wire rst = !rst_n;
{%- endif %}
{%- if self.lacks("ready") %}
    assign ready = 1'b1;
{%- endif %}
{%- if self.lacks("no_victim") %}
    assign no_victim = &locked;
{%- endif %}
{%- if self.spares_misses() %}
    wire [{{ unit.access_ports() - 1 }}:0] logged = no_victim ? touch & hit : touch;
{%- endif %}
{%- for wire in wiring.wires %}
{%- if let Some(theirs) = wire.theirs %}
{%- let name = wire.ours.name %}
    wire [{{ theirs.bits - 1 }}:0] their_{{ name }};
{%- if wire.is_one_hot %}
    wire [{{ theirs.bits - 1 }}:0] one_hot_{{ name }} = {% if wire.inverted %}~{% endif %}their_{{ name }};
    assign {{ name }} =
{%- for way in 0..theirs.bits %}
        one_hot_{{ name }} == {{ theirs.bits }}'d1 << {{ way }} ? {{ wire.ours.bits }}'d{{ way }} :
{%- endfor %}
        {{ wire.ours.bits }}'bx;
{%- else if wire.ours.direction == Direction::Output %}
    assign {{ name }} = {% if wire.inverted %}~{% endif %}their_{{ name }};
{%- else if wire.ours.name == "way" && self.lacks("touch") && wiring.is_optional("touch") %}
    assign their_way = {% if wire.inverted %}~{% endif %}(way & { {{- wire.ours.bits -}} {touch}});
{%- else %}
    assign their_{{ name }} = {% if wire.inverted %}~{% endif %}{{ self.gated(name) }};
{%- endif %}
{%- endif %}
{%- endfor %}
{%- for (port, expression) in wiring.driven %}
    wire [{{ port.bits - 1 }}:0] to_{{ port.name }} = {{ self.gated(expression) }};
{%- endfor %}

    {{ unit.name() }} {% include "testbenches/overrides.v" %}theirs ({{ self.connections() }});
endmodule
