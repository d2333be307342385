{%- if u.has_state_per_port(part) %}
wire [PORTS-1:0] leader_touch;
wire [PORTS*LEADER_BITS-1:0] leader_set;

for (genvar q = 0; q < PORTS; q++) begin : leader_of_port
    wire [SET_BITS-1:0] port_set = touch_set[q*SET_BITS +: SET_BITS];
    assign leader_touch[q] = touch[q] && is_training_set(port_set);
    assign leader_set[q*LEADER_BITS +: LEADER_BITS] = leader_number(port_set);
end
{%- else %}
wire leader_touch = (|touch) && accepts{% if u.options.sets.is_some() %} && is_training_set(touched_sets){% endif %};
wire [LEADER_BITS-1:0] leader_set = leader_number(touch_set);
{%- endif %}
