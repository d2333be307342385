{%- if u.has_state_per_port() %}
// Each port updates the state of its own set.
{%- else %}
// The state passes through the ports in turn, port 0 first.
{%- for stage in u.stages() %}{% if !loop.last %}
wire [STATE_BITS-1:0] {{ stage.after }};
{%- endif %}{% endfor %}
{% endif %}
generate
    for (p = 0; p < PORTS; p = p + 1) begin : port
        wire [STATE_BITS-1:0] given, passed_on;

        case (p)
{%- for stage in u.stages() %}
            {{ loop.index0 }}: begin : port{{ loop.index0 }}
                assign given = {{ stage.before }};
                assign {{ stage.after }} = passed_on;
            end
{%- endfor %}
        endcase

{{ update }}
    end
endgenerate
