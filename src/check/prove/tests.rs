//! The guards against an empty proof. The checks before them leave no user's file that trips them.

use std::time::Duration;

use super::attempt::{Attempt, Effort};
use super::claim::Claim;
use super::design::Design;
use super::outcome::Outcome;
use crate::common::error::Result;
use crate::common::tool::WorkFolder;
use crate::hardware::unit::Unit;

fn stack() -> Unit {
    Unit::builder("stack".parse().unwrap(), 4).build().unwrap()
}

fn attempt(design: &Design, claim: &Claim) -> Result<Outcome> {
    let effort = Effort { time: Duration::from_secs(300), depth: None };
    Attempt::new(design, claim, effort, &WorkFolder::temporary()?).run()
}

#[test]
fn a_missed_cover_withholds_the_proof() {
    let unit = stack();
    let mut claim = Claim::new(&unit);
    claim.covers.push("sees_empty_way");
    let outcome = attempt(&Design::generated(&unit, &unit), &claim).unwrap();
    assert!(matches!(outcome, Outcome::Timeout(why) if why.contains("sees_empty_way")));
}

#[test]
fn an_input_that_is_tied_off_withholds_the_proof() {
    let unit = stack();
    let tied = unit.verilog().replace("endmodule", "assign way[1] = 0; endmodule");
    let refusal = attempt(&Design::plain(&unit, tied, true), &Claim::new(&unit)).err().unwrap();
    assert!(refusal.to_string().contains("bit 1 of the input `way`"), "{refusal}");
}
