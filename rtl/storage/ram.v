reg  [SET_BITS-1:0]   set_q;      // this cycle's set; after reset, the set being cleared
reg                   ready_q;
reg                   forward_q;  // this cycle's set was written at the last edge
reg  [STATE_BITS-1:0] written_q;  // what was written then
reg  [STATE_BITS-1:0] read_q;
wire [STATE_BITS-1:0] updated;

// Until `ready` touches are ignored, so the reset state passes through to the RAM.
wire                  live    = ready_q{% if has_absent_sets %} && set_q <= LAST_SET{% endif %};
wire [STATE_BITS-1:0] current = !live ? RESET_STATE : forward_q ? written_q : read_q;
wire                  cleared = ready_q || set_q == LAST_SET;
wire                  write   = !ready_q || (live && (|touch));
wire                  read    = !(write && set_q == set_index);

assign ready = ready_q;

always @(posedge clk) begin
    ready_q   <= !rst && cleared;
    set_q     <= rst ? {SET_BITS{1'b0}} : cleared ? set_index : set_q + 1'b1;
    forward_q <= !read;
    written_q <= updated;
end

// The RAM: one write port and one read port, never on one address together.
// To use an SRAM macro, replace this declaration and the block after it.
(* ram_style = "block" *)
reg [STATE_BITS-1:0] ram [0:SETS-1];

always @(posedge clk) begin
    if (write) ram[set_q] <= updated;
    if (read)  read_q <= ram[set_index];
end
