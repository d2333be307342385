wire [STATE_BITS-1:0] stored [0:SETS-1];
wire [STATE_BITS-1:0] updated;
{%- if has_absent_sets %}
wire [STATE_BITS-1:0] current = set_index <= LAST_SET ? stored[set_index] : RESET_STATE;
{%- else %}
wire [STATE_BITS-1:0] current = stored[set_index];
{%- endif %}
{% if grouped %}
// Two loops, since some tools limit the length of one.
generate
    for (j = 0; j < SETS; j = j + {{ self::LONGEST_GENERATE_LOOP }}) begin : group
        for (s = j; s < j + {{ self::LONGEST_GENERATE_LOOP }} && s < SETS; s = s + 1) begin : each_set
            reg [STATE_BITS-1:0] state_q;
            assign stored[s] = state_q;

            always @(posedge clk)
                if (rst) state_q <= RESET_STATE;
                else if (|touch && set_index == s) state_q <= updated;
        end
    end
endgenerate
{%- else %}
generate
    for (s = 0; s < SETS; s = s + 1) begin : each_set
        reg [STATE_BITS-1:0] state_q;
        assign stored[s] = state_q;

        always @(posedge clk)
            if (rst) state_q <= RESET_STATE;
            else if (|touch && set_index == s) state_q <= updated;
    end
endgenerate
{%- endif %}
