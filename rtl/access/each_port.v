{%- for part in u.parts if !u.has_state_per_port(part) %}
{%- for stage in 1..u.unit.access_ports() %}
wire [{{ part.bits }}-1:0] {{ part.prefix() }}after_port{{ stage - 1 }};
{%- endfor %}
{%- endfor %}

// The ports take turns, port 0 first.
for (genvar p = 0; p < PORTS; p++) begin : port
{%- for part in u.parts %}
    wire [{{ part.bits }}-1:0] given_{{ part.name }};
    wire [{{ part.bits }}-1:0] new_{{ part.name }};
{%- endfor %}
{%- for (name, bits) in u.pins_of_each_port() %}
    wire [{{ bits }}-1:0] own_{{ name }} = {{ name }}[p*{{ bits }} +: {{ bits }}];
{%- endfor %}
    wire [SET_BITS-1:0] own_set = touched_sets{% if u.unit.sets_touched() > 1 %}[p*SET_BITS +: SET_BITS]{% endif %};
{% for stage in 0..u.unit.access_ports() %}
    {% if !loop.first %}else {% endif %}{% if !loop.last %}if (p == {{ stage }}) {% endif %}begin : port{{ stage }}
{%- for part in u.parts %}
{%- let (before, after) = u.stage_of(part, *stage) %}
        assign given_{{ part.name }} = {{ before }};
        assign {{ after }} = new_{{ part.name }};
{%- endfor %}
    end
{%- endfor %}

    begin
{%- for part in u.parts %}
    let {{ part.name }} = given_{{ part.name }};
    let next_{{ part.name }} = new_{{ part.name }};
{%- endfor %}
{%- for (name, _) in u.pins_of_each_port() %}
    let {{ name }} = own_{{ name }};
{%- endfor %}
    let touch = touch[p];
    let hit = hit[p];
{{ port }}
    end
end
