
// The unit with its ports under our names, and with any SRAM. Scan is off.
module prove_wrapper (
{%- for port in ports %}{{ port.name }}{% if !loop.last %}, {% endif %}{% endfor %});
{%- for port in unit.pins() %}
    {% if ports.contains(port) %}{% if port.direction == Direction::Input %}input {% else %}output {% endif %}{% endif %}wire [{{ port.bits - 1 }}:0] {{ port.name }};
{%- endfor %}
{%- if unit.options().has_clock_gates() %}
    assign test_enable = 0;
{%- endif %}
{%- if unit.storage() == Storage::Macro %}

{% include "testbenches/sram.v" %}
{%- endif %}

    {{ top }} {% if !overrides.is_empty() %}#({% for (name, value) in overrides %}.{{ name }}({{ value }}){% if !loop.last %}, {% endif %}{% endfor %}) {% endif %}theirs (
{%- for port in unit.pins() %}
        .{{ unit.spelling(port.name) }}({{ port.name }}){% if !loop.last %},{% endif %}
{%- endfor %}
    );
endmodule
{%- if let Some(gate) = gate %}

module {{ gate }} (input clk, input enable, input test_enable, output gated_clk);
    assign gated_clk = clk && (enable || test_enable);
endmodule
{%- endif %}
