//! The Verilog to measure, and what a harness must know of it.

use crate::hardware::ports::{Direction, Port};
use crate::hardware::unit::{Storage, Unit};

#[derive(Debug, Clone)]
pub(crate) struct Design {
    /// Names its folder under `--keep`.
    pub label: String,
    pub verilog: String,
    pub module: String,
    /// Ties `hit` high, as for a unit that has no miss input.
    pub hits_only: bool,
    /// The Verilog is the user's, so a fault in it is bad input and not a broken tool.
    pub from_user: bool,
    pub(super) clocked: bool,
    /// All but the clock.
    pub(super) inputs: Vec<Port>,
    pub(super) outputs: Vec<Port>,
    pub(super) ram_words: Option<usize>,
}

impl Design {
    pub fn of(unit: &Unit) -> Self {
        Self::with_ports(unit, unit.ports())
    }

    /// A user's module may have a state of another width.
    pub fn with_ports(unit: &Unit, ports: Vec<Port>) -> Self {
        let (clock, ports): (Vec<Port>, Vec<Port>) =
            ports.into_iter().partition(|port| port.name == "clk");
        let (inputs, outputs) =
            ports.into_iter().partition(|port| port.direction == Direction::Input);
        Self {
            label: format!("{}-{}", unit.scheme().name(), unit.ways()),
            verilog: unit.verilog(),
            module: unit.name().to_owned(),
            hits_only: false,
            from_user: false,
            clocked: !clock.is_empty(),
            inputs,
            outputs,
            ram_words: (unit.storage() == Storage::Ram).then(|| unit.sets()),
        }
    }

    /// The bits of all ports but the clock.
    pub(super) fn port_bits(&self) -> usize {
        self.inputs.iter().chain(&self.outputs).map(|port| port.bits).sum()
    }

    /// The name of the module round the unit, which must differ from the unit's own.
    pub(super) fn harness(&self) -> &'static str {
        if self.module == "harness" { "outer_harness" } else { "harness" }
    }
}
