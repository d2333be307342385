//! What is checked: some Verilog, and the unit that it should behave as.

use crate::check::rtl::{Dialect, UserModule};
use crate::hardware::options::Language;
use crate::hardware::ports::Port;
use crate::hardware::unit::Unit;

/// How much of the hardware is compared with the model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Depth {
    /// The outputs, as far as every unit with these options must agree on them.
    Ports,
    /// Every output on every cycle, and the state bits that the victim is chosen from.
    State,
}

#[derive(Debug, Clone)]
pub(crate) struct Subject {
    pub unit: Unit,
    pub depth: Depth,
    /// The `--ways` that the text was generated with.
    pub written_ways: usize,
    pub(super) verilog: String,
    pub(super) dialect: Dialect,
    /// The module that gates its clocks, if that is ours to supply or rename.
    pub(super) gate: Option<String>,
    /// The module to instantiate.
    pub(super) top: String,
    /// The unit's ports; another's unit without storage has its own width of state.
    pub(super) ports: Vec<Port>,
    /// A user's text may hold any modules, so it shares a build with no other.
    pub(super) is_users: bool,
    pub(super) has_hit: bool,
    pub(super) any_start: bool,
}

impl Subject {
    pub fn generated(unit: &Unit) -> Self {
        Self::new(unit, unit.source(), Depth::State)
    }

    /// With parameters, units that differ only in their ways share the text of the first.
    pub fn each_generated(units: &[Unit]) -> Vec<Self> {
        let subject = |unit: &Unit| {
            let is_alike = |other: &&Unit| {
                unit.options().parameters
                    && (other.scheme(), other.options()) == (unit.scheme(), unit.options())
            };
            let written = units.iter().find(is_alike).unwrap_or(unit);
            let (top, written_ways) = (written.name().to_owned(), written.ways());
            Self {
                top,
                written_ways,
                gate: written.clock_gate(),
                ..Self::new(unit, written.source(), Depth::State)
            }
        };
        units.iter().map(subject).collect()
    }

    /// Text in the language of `unit`, with a module of `unit`'s name and ports. Subjects may share that name,
    /// but not the name of any other module.
    pub fn new(unit: &Unit, verilog: String, depth: Depth) -> Self {
        Self {
            unit: unit.clone(),
            depth,
            written_ways: unit.ways(),
            verilog,
            dialect: match unit.language() {
                Language::SystemVerilog => Dialect::SystemVerilog,
                _ => Dialect::Verilog,
            },
            gate: unit.clock_gate(),
            top: unit.name().to_owned(),
            ports: unit.pins(),
            is_users: false,
            has_hit: true,
            any_start: false,
        }
    }

    pub fn users(module: &UserModule) -> Self {
        Self {
            dialect: module.dialect,
            top: module.top.clone(),
            ports: module.ports.clone(),
            gate: None,
            is_users: true,
            has_hit: module.has_hit,
            any_start: module.any_start,
            ..Self::new(&module.unit, module.verilog.clone(), Depth::Ports)
        }
    }
}

impl Subject {
    /// Its text, and a plain gate in place of the user's own cell.
    pub(super) fn with_gate(&self) -> String {
        let cell = self.gate.as_ref().filter(|_| self.unit.options().clock_gate_cell.is_some());
        let gate = cell.map(|cell| self.unit.gate_source(cell, self.unit.language()));
        gate.unwrap_or_default() + &self.verilog
    }
}
