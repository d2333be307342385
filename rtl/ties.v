{#- A port that the unit lacks is tied off, and what was decided is a constant. Both fold away. #}
{%- for (name, value) in ties %}
let {{ name }} = {{ value }};
{%- endfor %}
