// Many probes in one build. Each has its own clock, so only the one being run takes time.
module lrugen_top (
{%- for probe in probes %}
    input  wire clk_{{ loop.index0 }},
    input  wire load_{{ loop.index0 }},
    input  wire [{{ probe.stimulus.bits() - 1 }}:0] stimulus_{{ loop.index0 }},
    output wire [{{ probe.observed.bits() - 1 }}:0] observed_{{ loop.index0 }}{% if !loop.last %},{% endif %}
{%- endfor %}
);
{%- for probe in probes %}
    lrugen_probe_{{ loop.index0 }} probe_{{ loop.index0 }} (clk_{{ loop.index0 }}, load_{{ loop.index0 }}, stimulus_{{ loop.index0 }}, observed_{{ loop.index0 }});
{%- endfor %}
endmodule
