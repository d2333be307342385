//! Puts a module together: storage, masks and ports around a scheme's logic.

mod access;
mod header;
mod helpers;
mod plan;
mod storage;
mod text;

use super::unit::Unit;
use access::{Unused, Victim};
use header::Module;
use helpers::{Constants, Names};
use plan::Plan;
use text::{indent, paragraphs};

impl Unit {
    /// The Verilog-2005 source: one module, the same text every time.
    pub fn verilog(&self) -> String {
        Module { unit: self, body: indent(&body(self)) }.to_string() + "\n"
    }
}

/// Whether `name` stands for something inside the module.
pub(super) fn uses_identifier(unit: &Unit, name: &str) -> bool {
    unit.ports().iter().any(|port| port.name == name) || Names::of(&[&body(unit)]).has(name)
}

fn body(unit: &Unit) -> String {
    let u = &Plan::new(unit);
    let logic = unit.circuit().logic(&u.wiring);
    let wires = paragraphs(&[
        &storage::storage(u),
        &logic.choose,
        &Victim { u }.to_string(),
        &access::update(u, &logic),
        &Unused { u }.to_string(),
    ]);
    let mut needs = Names::of(&[&logic.declare, &wires]);
    let functions = helpers::functions(&mut needs);
    let constants = Constants { u, needs: &needs };
    paragraphs(&[
        &constants.as_sizes().to_string(),
        &logic.declare,
        &constants.as_zero_reset().to_string(),
        &functions,
        &constants.as_genvars().to_string(),
        &wires,
    ])
}
