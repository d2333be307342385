{%- import "rtl/terms.v" as terms %}

{%- let late = u.unit.writes_late() %}
{%- let lazy = u.unit.is_lazy() %}

{#- The RAM's write port. #}
{%- macro write() %}{% if u.unit.writes_late() %}late_write_q{% else %}write{% endif %}{% endmacro %}
{%- macro address() %}{% if u.unit.writes_late() %}late_set_q{% else %}set_q{% endif %}{% endmacro %}

{#- One read of the RAM: its registers, and the newest state of the set that it was given. #}
{%- macro read_registers(port) -%}
{% if u.unit.writes_late() -%}
reg                   {{ port }}pending_q;  // the set is being updated now
{% endif -%}
reg                   {{ port }}forward_q;  // the set was written at the last edge
reg  [STATE_BITS-1:0] {{ port }}read_q;
{%- endmacro %}
{%- macro newest(port) -%}
{% if u.unit.writes_late() %}{{ port }}pending_q ? updated : {% endif %}{{ port }}forward_q ? written_q : {{ port }}read_q
{%- endmacro %}

reg  [SET_BITS-1:0]   set_q;      // this cycle's set{% if !lazy %}; after reset, the set being cleared{% endif %}
{%- if !lazy %}
reg                   ready_q;
{%- endif %}
{{ read_registers("") }}
reg  [STATE_BITS-1:0] written_q;  // what was written at the last edge
wire [STATE_BITS-1:0] updated;
{%- if late %}

// A touch is logged one cycle late, so that the update does not wait for the RAM.
reg  [STATE_BITS-1:0] late_state_q;
reg  [SET_BITS-1:0]   late_set_q;
reg                   late_write_q;
{%- endif %}
{% if lazy %}
// Nothing is cleared: a set whose ways are all empty counts as just reset.
wire                  live    = {% if u.has_absent_sets() %}{{ terms::is_set("set_q") }}{% else %}1'b1{% endif %};
wire [STATE_BITS-1:0] current = !live || (&empty) ? RESET_STATE : {{ newest("") }};
wire                  write   = live && (|touch);
{%- else %}
// Until `ready` touches are ignored, so the reset state passes through to the RAM.
wire                  live    = ready_q{% if u.has_absent_sets() %} && {{ terms::is_set("set_q") }}{% endif %};
wire [STATE_BITS-1:0] {{ u.fetched() }} = !live ? RESET_STATE : {{ newest("") }};
wire                  cleared = ready_q || set_q == LAST_SET;
wire                  write   = !ready_q || (live && (|touch));
{%- endif %}
wire                  read    = !({{ write() }} && {{ address() }} == {{ u.touch_set() }});
{%- if u.options.decoupled %}

// A second read finds the victim's set.
{%- if u.has_absent_sets() %}
reg                   asked_exists_q;
{%- endif %}
{{ read_registers("asked_") }}
wire                  asked_read = !({{ write() }} && {{ address() }} == set_index);
wire [STATE_BITS-1:0] current    = !ready_q{% if u.has_absent_sets() %} || !asked_exists_q{% endif %} ? RESET_STATE :
                                   {{ newest("asked_") }};
{%- endif %}
{%- if !lazy %}

assign ready = ready_q;

always @({{ terms::edges() }})
    if ({{ terms::in_reset() }}) begin
        ready_q <= 1'b0;
        set_q   <= {SET_BITS{1'b0}};
    end else begin
        ready_q <= cleared;
        set_q   <= cleared ? {{ u.touch_set() }} : set_q + 1'b1;
    end
{%- endif %}

always @(posedge clk) begin
{%- if lazy %}
    set_q     <= set_index;
{%- endif %}
    forward_q <= !read;
    written_q <= updated;
{%- if late %}
    pending_q <= write && set_q == {{ u.touch_set() }};

    late_state_q <= {{ u.fetched() }};
    late_set_q   <= set_q;
    late_write_q <= write;
{%- endif %}
{%- if u.options.decoupled %}

    asked_forward_q <= !asked_read;
{%- if late %}
    asked_pending_q <= write && set_q == set_index;
{%- endif %}
{%- if u.has_absent_sets() %}
    asked_exists_q  <= {{ terms::is_set("set_index") }};
{%- endif %}
{%- endif %}
end

// The RAM: one write port and {% if u.options.decoupled %}two read ports{% else %}one read port{% endif %}. No address is read as it is written.
// To use an SRAM macro, replace this declaration and the block after it.
{%- match u.options.ram_style %}
{%- when RamStyle::Block %}
(* ram_style = "block", ramstyle = "M20K", syn_ramstyle = "block_ram" *)
{%- when RamStyle::Distributed %}
{%- match u.wiring.target %}
{%- when Target::Ice40 %}
// The look-up tables of an iCE40 cannot be RAM, so flip-flops stand in.
(* ram_style = "registers", syn_ramstyle = "registers" *)
{%- when Target::Xilinx %}
(* ram_style = "distributed", ramstyle = "MLAB", syn_ramstyle = "select_ram" *)
{%- else %}
(* ram_style = "distributed", ramstyle = "MLAB", syn_ramstyle = "distributed" *)
{%- endmatch %}
{%- when RamStyle::Auto %}
{%- endmatch %}
reg [STATE_BITS-1:0] ram [0:SETS-1];

always @(posedge clk) begin
    if ({{ write() }}) ram[{{ address() }}] <= updated;
    if (read) read_q <= ram[{{ u.touch_set() }}];
{%- if u.options.decoupled %}
    if (asked_read) asked_read_q <= ram[set_index];
{%- endif %}
end
