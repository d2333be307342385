{#- The access waits a cycle, beside the state that it updates. #}
{%- for (name, bits) in u.carried() %}
reg {{ bits }} late_{{ name }}_q;
{%- endfor %}
reg late_due_q;

// A touch is logged one cycle late, so that no path runs from the stored sets through the update.
always @(posedge late_clk)
    if (late_load) begin
{%- for (name, _) in u.carried() %}
        late_{{ name }}_q <= {{ name }};
{%- endfor %}
    end

always @(posedge clk or posedge async_rst)
    if (rst) late_due_q <= 1'b0;
    else late_due_q <= touched;

wire late_touched = !waits_idle || late_touched_q;
wire [WAY_BITS-1:0] late_way = keeps_way ? late_touched_way_q : late_hit_q ? late_way_number_q : late_victim_way_q;
wire [WAYS-1:0] late_mask = keeps_mask ? late_touched_mask_q : mask_of_way(late_way, late_touched);
