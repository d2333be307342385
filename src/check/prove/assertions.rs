//! The same rules as SystemVerilog assertions, for the user's own simulator or prover.

use askama::Template;

use super::claim::Claim;
use super::specification::{self, Specification};
use crate::common::error::{Result, refuse};
use crate::hardware::unit::{Storage, Unit};

#[derive(Template)]
#[template(path = "testbenches/formal/assertions.sv")]
struct Assertions<'a> {
    unit: &'a Unit,
    claim: Claim<'a>,
    specification: Specification<'a>,
    edges: &'a str,
}

impl Assertions<'_> {
    fn is_port_check(&self, rule: &str) -> bool {
        specification::port_checks().any(|check| check == rule)
    }
}

/// A file that binds itself to `unit`. Its modules take the unit's name, so several can share a design.
pub(crate) fn assertions(unit: &Unit) -> Result<String> {
    if unit.storage() == Storage::None {
        refuse!(
            "assertions need a clock, and --storage none has none. \
             Wrap the unit with its state register, and ask for that module's with --name"
        );
    }
    let claim = Claim::new(unit);
    let edges = if claim.is_asynchronous() { "posedge clk or posedge rst" } else { "posedge clk" };
    let specification = Specification::new(unit, unit.name(), edges);
    Ok(Assertions { unit, claim, specification, edges }.to_string())
}
