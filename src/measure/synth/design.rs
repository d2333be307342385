//! The Verilog to measure, and what a harness must know of it.

use crate::hardware::options::RamStyle;
use crate::hardware::ports::{Direction, Port};
use crate::hardware::unit::{Keeping, Unit};

#[derive(Debug, Clone)]
pub(super) struct Pin {
    pub name: &'static str,
    pub bits: usize,
}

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
    /// What it behaves as, unless it is other logic.
    pub(super) unit: Option<Unit>,
    /// The module through which it gates its clocks.
    pub(super) clock_gate: Option<String>,
    pub(super) clocked: bool,
    /// All but the clock.
    pub(super) inputs: Vec<Pin>,
    pub(super) outputs: Vec<Pin>,
    pub(super) ram_words: Option<usize>,
    pub(super) may_use_lut_ram: bool,
}

impl Design {
    pub fn of(unit: &Unit) -> Self {
        Self::with_ports(unit, unit.ports())
    }

    /// A user's module may have a state of another width.
    pub fn with_ports(unit: &Unit, ports: Vec<Port>) -> Self {
        let (clock, ports): (Vec<Port>, Vec<Port>) =
            ports.into_iter().partition(|port| port.name == "clk");
        let pins = |direction: Direction| {
            let ports = ports.iter().filter(|port| port.direction == direction);
            ports.map(|port| Pin { name: port.name, bits: port.bits }).collect()
        };
        Self {
            label: format!("{}-{}", unit.scheme().name(), unit.ways()),
            verilog: unit.verilog(),
            module: unit.name().to_owned(),
            hits_only: false,
            from_user: false,
            unit: Some(unit.clone()),
            clock_gate: None,
            clocked: !clock.is_empty(),
            inputs: pins(Direction::Input),
            outputs: pins(Direction::Output),
            ram_words: (unit.keeping() == Keeping::Ram).then(|| unit.sets()),
            may_use_lut_ram: unit.options().ram_style != RamStyle::Block,
        }
    }

    /// Logic that is no replacement unit. Each port is a name and a width.
    pub fn of_logic(
        module: &str,
        verilog: String,
        inputs: &[(&'static str, usize)],
        output: (&'static str, usize),
    ) -> Self {
        let pin = |&(name, bits): &(&'static str, usize)| Pin { name, bits };
        Self {
            label: module.to_owned(),
            verilog,
            module: module.to_owned(),
            hits_only: false,
            from_user: false,
            unit: None,
            clock_gate: None,
            clocked: false,
            inputs: inputs.iter().map(pin).collect(),
            outputs: vec![pin(&output)],
            ram_words: None,
            may_use_lut_ram: false,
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
