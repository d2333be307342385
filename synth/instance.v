  {{ design.module }} unit (
{%- if design.clocked %}
      .clk(clk),
{%- endif %}
{%- for port in design.inputs %}
      .{{ port.name }}({% if design.hits_only && port.name == "hit" %}{ {{- port.bits }}{1'b1}}{% else %}{{ port.name }}_q{% endif %}),
{%- endfor %}
{%- for port in design.outputs %}
      .{{ port.name }}({{ port.name }}_d){% if !loop.last %},{% endif %}
{%- endfor %}
  );
