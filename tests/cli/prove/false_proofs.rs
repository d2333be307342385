//! Verilog that one tool's reading makes look right is never `proved`, and odd but right Verilog is.

use std::fs;

use super::support::{newer_yosys, only_row, prove_file};
use crate::environment::project;
use crate::support::Outcome;

const PLAIN: &str = include_str!("../../fixtures/rtl/right_plain.v");

/// Each takes the place of `assign victim = a;`, and is refused with these words.
const REFUSED: [(&str, &str); 10] = [
    (
        "reg [1:0] y; always @(a) y = a | b & 0; assign victim = y;",
        "unit.v:11: this block reads `b`",
    ),
    (
        "assign victim = a;\n`ifndef SYNTHESIS\nassign victim = 2'bz;\n`endif\n",
        "as a simulator reads",
    ),
    ("assign way[1] = 0; assign victim = way[1] ? 0 : a;", "`way[1]` has more than one driver"),
    ("wire z = hit; assign z = touch; assign victim = hit != touch ? 0 : a;", "`z` has more than"),
    ("reg z; always @* z = hit; always @* z = 0; assign victim = a ^ z;", "`z` has more than"),
    ("wire z; assign victim = a | z;", "nothing drives `z`"),
    ("assign z = 2; assign victim = a | z;", "unit.v:11: `z` is not declared"),
    ("reg [1:0] z; always @* if (touch) z = a; assign victim = z;", "a latch (`z`)"),
    ("wire z = hit && z; assign victim = a ^ z;", "loop through `z`"),
    (
        "box z(a, victim); endmodule (* blackbox *) module box(input [1:0] i, output [1:0] o);",
        "black box",
    ),
];

/// The solver finds a counterexample to each, so none depends on the luck of a simulation.
const BROKEN: [&str; 15] = [
    "if (1) begin : g reg [1:0] m [0:1]; end reg k; \
     always @* begin g.m[0] = b; {k, g.m[{hit, 1'b0}]} = a; end assign victim = g.m[0];",
    "wire [1:0] m [0:1]; assign m[0] = a, m[1] = a; assign victim = m[way];",
    "wire [1:0] m [0:1][0:0]; assign m[0][0] = a, m[1][0] = a; assign victim = m[0][1];",
    "reg [1:0] m [0:1]; always @* begin m[0] = b; m[{hit, 1'b0}] = a; end assign victim = m[0];",
    "assign victim = way == 3 ? 2'bz : a;",
    "reg z, q; always @* z = hit; always @* z = 0; always @(posedge clk) q <= hit && !rst; \
     assign victim = a ^ q;",
    "reg m [0:1]; reg k; always @(posedge clk) {m[hit], k} <= hit; assign victim = a ^ m[{b[1], k}];",
    "reg m [0:1]; initial m[0] = 0; always @(posedge clk) m[hit] <= 0; assign victim = a ^ m[0];",
    "reg z = 0; always @(posedge clk) z <= z; assign victim = a ^ z;",
    "assign victim = way == 3 ? 2'bx : a;",
    "wire [1:0] z = 2'd0 / way; assign victim = a ^ (way == 0 ? ~z : z);",
    "reg [1:0] z; always @* (* full_case *) case (hit) 0: z = a; endcase assign victim = z;",
    "reg [1:0] z; always @* (* parallel_case *) case (1'b1) hit: z = 0; 1'b1: z = a; endcase \
     assign victim = z;",
    "reg [1:0] z; always @* begin z = a;\n// synopsys translate_off\nz = b;\n\
     // synopsys translate_on\nend assign victim = z;",
    "\n`ifdef VERILATOR\nassign victim = b;\n`else\nassign victim = a;\n`endif\n",
];

/// Only a simulator shows these.
const MISREAD: [&str; 2] = [
    "reg [1:0] z; always @(hit) z = a; assign victim = z;",
    "reg z; always @(posedge clk) z <= !z; assign victim = a ^ (z ^ z);",
];

const RIGHT: [&str; 5] = [
    "reg signed [1:0] m [0:1]; integer i; wire [2:0] sign = m[f(b)] | 3'sd0; function f(input i); f = i; endfunction always @* begin \
     for (i = 0; i < 2; i = i + 1) m[i] = a; m[{1'b1, b[0]}] = b; end assign victim = {sign[2], sign[0]};",
    "assign victim = a; differ: assert property (@(posedge clk) disable iff (rst) 1 |=> a != b); \
     always @(posedge clk) if (!rst && a == b) begin $error(\"%m at %t\", $time); $finish; end",
    "integer i; reg [1:0] y, z; always @* for (i = 0; i < 2; i = i + 1) y[i] = a[i]; \
     always @* for (i = 1; i >= 0; i = i - 1) z[i] = y[i]; assign victim = z;",
    "reg [1:0] m [1:4]; initial begin m[1] = 0; m[2] = 1; m[3] = 2; m[4] = 3; end \
     assign victim = m[a + 3'd1];",
    "wire y; wire z = y; prove_rules same_name(a, victim); endmodule \
     module prove_rules(input [1:0] i, output [1:0] o); assign o = i;",
];

fn prove_with(victim: &str) -> Outcome {
    prove_file(&PLAIN.replace("assign victim = a;", victim), "--ways 4 --json").0
}

#[test]
fn only_the_right_cases_are_proved_with_either_yosys() {
    for entry in fs::read_dir(project().join("tests/fixtures/rtl")).unwrap() {
        let path = entry.unwrap().path();
        let is_right = path.file_name().unwrap().to_string_lossy().starts_with("right");
        for yosys in [String::new(), newer_yosys()] {
            let verilog = fs::read_to_string(&path).unwrap();
            let (outcome, _) = prove_file(&verilog, &format!("--ways 4 {yosys}"));
            let said = format!("{}{}", outcome.stdout, outcome.stderr);
            assert!(outcome.status < 3 && (outcome.status == 0) == is_right, "{path:?}: {said}");
            assert_eq!(said.contains("four-state"), is_right, "{path:?}: {said}");
        }
    }
}

#[test]
fn nets_that_tools_read_differently_are_refused() {
    for (victim, complaint) in REFUSED {
        prove_with(victim).fails(2, complaint);
    }
}

#[test]
fn every_x_is_free_and_every_branch_is_read() {
    for victim in BROKEN {
        let row = only_row(&prove_with(victim), 1);
        assert_eq!(row["broken_rule"], "victim_is_oldest", "{victim}: {row}");
    }
}

#[test]
fn a_simulator_can_overrule_the_solver() {
    for victim in MISREAD {
        let row = only_row(&prove_with(victim), 1);
        let is_refuted = row["result"] == "failed" && row["detail"].to_string().contains("icarus");
        assert!(is_refuted, "{victim}: {row}");
    }
}

#[test]
fn with_no_simulator_nothing_is_proved() {
    let flags = "--ways 4 --json --iverilog no-such-tool --verilator no-such-tool";
    let row = only_row(&prove_file(PLAIN, flags).0, 1);
    assert!(
        row["result"] == "timeout" && row["remarks"].to_string().contains("four-state"),
        "{row}"
    );
}

#[test]
fn harmless_oddities_are_proved() {
    for victim in RIGHT {
        let row = only_row(&prove_with(victim), 0);
        assert!(row["cross_check"].to_string().contains("cycles in icarus"), "{victim}: {row}");
    }
}
