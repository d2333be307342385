# Finds the longest path between registers. The least period is the clock's less the slack.
read_liberty cells.lib
set_cmd_units -time ns
read_verilog netlist.v
link_design {{ design.harness() }}
create_clock -name clk -period {{ self::CLOCK_NS }} clk
{%- if !design.ram_words.is_empty() %}
set_output_delay -clock clk 0 [all_outputs]
{%- endif %}
# An asynchronous reset is in a group of its own, and gets its buffers in layout.
report_checks -path_group clk -path_delay max -digits 3
exit

