// Gives {{ module }} the ports of a generated unit.
module {{ self::ADAPTER }} (
{%- for wire in wiring.wires %}
    {% if wire.ours.direction == Direction::Input %}input {% else %}output{% endif %} wire [{{ wire.ours.bits - 1 }}:0] {{ wire.ours.name }}{% if !loop.last %},{% endif %}
{%- endfor %}
);
{%- for wire in self.connected() %}
{%- let name = wire.ours.name %}
    wire [{{ wire.ours.bits - 1 }}:0] their_{{ name }};
{%- if wire.ours.direction == Direction::Output %}
    assign {{ name }} = {% if wire.inverted %}~{% endif %}their_{{ name }};
{%- else if wire.ours.name == "way" && !wiring.has("touch") %}
    assign their_way = {% if wire.inverted %}~{% endif %}(way & { {{- wire.ours.bits -}} {touch}});
{%- else %}
    assign their_{{ name }} = {% if wire.inverted %}~{% endif %}{{ name }};
{%- endif %}
{%- endfor %}

    {{ module }} {% include "testbenches/overrides.v" %}theirs (
{%- for (port, value) in wiring.ties %}
        .{{ port.name }}({{ port.bits }}'d{{ value }}),
{%- endfor %}
{%- for wire in self.connected() %}
        .{{ wire.name }}(their_{{ wire.ours.name }}){% if !loop.last %},{% endif %}
{%- endfor %}
    );
endmodule
