//! The parts that an earlier check keeps any file from showing on the command line.

use std::time::Duration;

use super::attempt::{Attempt, Effort};
use super::claim::Claim;
use super::design::Design;
use super::exhaustion;
use super::model::{Extent, Model};
use super::outcome::Outcome;
use crate::common::error::Result;
use crate::common::tool::{Limits, WorkFolder};
use crate::hardware::unit::{Storage, Unit};

fn stack() -> Unit {
    Unit::builder("stack".parse().unwrap(), 4).build().unwrap()
}

fn attempt(design: &Design, claim: &Claim) -> Result<Outcome> {
    let effort = Effort { time: Duration::from_secs(300), depth: None };
    Attempt::new(claim, effort, &WorkFolder::temporary()?).run(design)
}

#[test]
fn a_missed_cover_withholds_the_proof() {
    let unit = stack();
    let mut claim = Claim::new(&unit);
    claim.covers.push("sees_empty_way");
    let outcome =
        attempt(&Design::generated(&unit, &unit, &Limits::default()).unwrap(), &claim).unwrap();
    assert!(matches!(outcome, Outcome::Timeout(why) if why.contains("sees_empty_way")));
}

#[test]
fn an_input_that_is_tied_off_withholds_the_proof() {
    let unit = stack();
    let tied = unit.verilog().replace("endmodule", "assign way[1] = 0; endmodule");
    let refusal = attempt(&Design::plain(&unit, tied, true), &Claim::new(&unit)).err().unwrap();
    assert!(refusal.to_string().contains("bit 1 of the input `way`"), "{refusal}");
}

#[test]
fn exhaustion_passes_a_right_unit_and_doubts_a_rare_fault_or_an_unknown() {
    let binary = stack();
    let one_hot = Unit::builder(binary.scheme(), 4).one_hot(true).build().unwrap();
    for (unit, fault, holds) in [
        (&binary, "0", true),
        (&one_hot, "0", true),
        (&binary, "age == 200 && state_q == 8'b00011011 && way == 2 && !hit", false),
        (&one_hot, "age == 200 && way == 4'b0111 && !hit", false),
        (&binary, "age == 200 && unset", false),
    ] {
        let planted = format!(
            "reg [7:0] age; reg unset; always @(posedge clk) {{unset, age}} <= {{unset, rst ? 8'd0 : age + 8'd1}};
             assign victim = ({fault}) ? 0 : "
        );
        let design =
            Design::plain(unit, unit.verilog().replace("assign victim = ", &planted), false);
        let claim = Claim { holds_during_reset: false, ..Claim::new(unit) };
        let (folder, limits) = (WorkFolder::temporary().unwrap(), Limits::default());
        let model = Model::build(&design, &claim, Extent::Whole, None, &folder, &limits).unwrap();
        assert_eq!(exhaustion::holds(&model, &claim, &limits), holds, "{fault}");
    }
}

#[test]
fn faults_around_a_macro_or_a_clock_gate_fail_the_proof() {
    let fifo = || Unit::builder("fifo".parse().unwrap(), 2).sets(2);
    let in_macro = fifo().storage(Storage::Macro).read_enable(true).build().unwrap();
    let gated = fifo().clock_gate_cell("my_gate").build().unwrap();
    for (unit, right, wrong) in [
        (&in_macro, "<= collides || stays", "<= collides"),
        (&in_macro, "<= collides || stays", "<= stays && !collides"),
        (&gated, "is_any_written = rst || ", "is_any_written = "),
    ] {
        let outcome = |text| attempt(&Design::plain(unit, text, false), &Claim::new(unit)).unwrap();
        assert!(matches!(outcome(unit.verilog()), Outcome::Proved { .. }), "{unit:?}");
        let planted = unit.verilog().replace(right, wrong);
        assert!(matches!(outcome(planted), Outcome::Failed(..)), "{wrong}");
    }
}
