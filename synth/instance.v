  {{ design.module }} unit (
{%- if let Some(clock) = design.clock %}
      .{{ clock }}(clk),
{%- endif %}
{%- for port in design.inputs %}
      .{{ port.spelling }}({% if design.hits_only && port.name == "hit" %}{ {{- port.bits }}{1'b1}}{% else %}{{ port.name }}_q{% endif %}),
{%- endfor %}
{%- for port in design.outputs %}
      .{{ port.spelling }}({{ port.name }}_d){% if !loop.last %},{% endif %}
{%- endfor %}
  );
