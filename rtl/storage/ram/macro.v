// The SRAM's pins. Those of the write stay at zero while it is idle.
assign ram_write = write;
assign ram_write_address = write_set & {SET_BITS{may_write}};
assign ram_write_data = state_d & {STATE_BITS{may_write}};
{%- if u.options.decoupled %}
assign ram_read = {read, asked_read};
assign ram_read_address = {touch_set, set_index};
wire [STATE_BITS-1:0] asked_data = ram_read_data[STATE_BITS-1:0];
wire [STATE_BITS-1:0] touch_data = ram_read_data[STATE_BITS +: STATE_BITS];
{%- if u.unit.ways() == 1 %}
wire unused_read_data = ^ram_read_data;  // the victim needs no state
{%- endif %}
{%- else %}
assign ram_read = read;
assign ram_read_address = set_index;
wire [STATE_BITS-1:0] touch_data = ram_read_data;
{%- endif %}
