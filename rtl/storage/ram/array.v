{%- let attributes = u.ram_attributes() %}
reg [STATE_BITS-1:0] read_q;  // what the RAM gave
reg [STATE_BITS-1:0] asked_read_q;
wire [STATE_BITS-1:0] touch_data = read_q;
wire [STATE_BITS-1:0] asked_data = asked_read_q;

// The RAM itself.
{%- if !attributes.is_empty() %}
(* {{ attributes }} *)
{%- endif %}
{%- if u.pads_ram(part) %}
reg [STATE_BITS-1:0] ram [0:(SETS > 2 ? SETS : 2) - 1];  // GHDL needs two words or more
{%- else %}
reg [STATE_BITS-1:0] ram [0:SETS-1];
{%- endif %}

always @(posedge clk) begin
    if (write) ram[write_set] <= state_d;
    if (read) read_q <= ram[touch_set];
{%- if u.options.decoupled %}
    if (asked_read) asked_read_q <= ram[set_index];
{%- endif %}
end
