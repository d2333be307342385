//! The same rules as SystemVerilog assertions, for the user's own simulator or prover.

use askama::Template;

use super::claim::{self, Claim};
use crate::common::error::{Result, refuse};
use crate::hardware::unit::{Storage, Unit};

#[derive(Template)]
#[template(path = "testbenches/formal/assertions.sv")]
struct Assertions<'a> {
    unit: &'a Unit,
    claim: Claim<'a>,
    specification: String,
}

impl Assertions<'_> {
    /// The inputs of `lru_rules` that this unit has no port for, and the value of each.
    fn tied_off(&self) -> Vec<(&'static str, &'static str)> {
        let ports = self.unit.ports();
        let ties = ["set_index", "empty", "locked", "no_victim"].map(|name| (name, "'0"));
        let ties = ties.into_iter().chain([("ready", "1'b1")]);
        ties.filter(|(name, _)| ports.iter().all(|port| port.name != *name)).collect()
    }

    fn is_port_check(&self, rule: &str) -> bool {
        claim::port_checks().any(|check| check == rule)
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
    let renamed = |part: &str| format!("{}_{part} #(", unit.name());
    let specification = claim::SPECIFICATION
        .replace("lru_spec #(", &renamed("spec"))
        .replace("lru_rules #(", &renamed("rules"));
    Ok(Assertions { unit, claim: Claim::new(unit), specification }.to_string())
}
