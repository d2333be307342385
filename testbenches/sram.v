    // An SRAM whose data is unknown whenever a real one's may be.
{%- let (set_bits, word_bits) = (unit.set_bits(), unit.state_bits()) %}
    reg [{{ word_bits - 1 }}:0] ram [0:{{ unit.sets() - 1 }}];
    always @(posedge clk) if (ram_write) ram[ram_write_address] <= ram_write_data;
{%- for port in 0..unit.ram_reads() %}

    reg  [{{ word_bits - 1 }}:0] ram_word{{ port }};
    wire [{{ set_bits - 1 }}:0] ram_address{{ port }} = ram_read_address[{{ port * set_bits }} +: {{ set_bits }}];
    wire ram_collides{{ port }} = ram_read[{{ port }}] && ram_write && ram_write_address == ram_address{{ port }};
    always @(posedge clk) ram_word{{ port }} <= ram_read[{{ port }}] && !ram_collides{{ port }} ? ram[ram_address{{ port }}] : {{ word_bits }}'bx;
    assign ram_read_data[{{ port * word_bits }} +: {{ word_bits }}] = ram_word{{ port }};
{%- endfor %}
