//! The Verilog to measure, and what a harness must know of it.

use crate::hardware::options::{Language, RamStyle};
use crate::hardware::ports::{Direction, Port};
use crate::hardware::scheme::{Part, Scope};
use crate::hardware::unit::{Keeping, Storage, Unit};

#[derive(Debug, Clone)]
pub(super) struct Pin {
    pub name: &'static str,
    /// In the module.
    pub spelling: String,
    pub bits: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct Design {
    /// Names its folder under `--keep`.
    pub label: String,
    /// VHDL, if its unit is.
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
    pub(super) clock: Option<String>,
    /// All but the clock.
    pub(super) inputs: Vec<Pin>,
    pub(super) outputs: Vec<Pin>,
    /// The depths that a RAM in it may have. VHDL pads one of a single word.
    pub(super) ram_words: Vec<usize>,
    pub(super) may_use_lut_ram: bool,
}

impl Design {
    pub fn of(unit: &Unit) -> Self {
        Self { clock_gate: unit.clock_gate(), ..Self::with_ports(unit, unit.pins()) }
    }

    /// A user's module may have a state of another width.
    pub fn with_ports(unit: &Unit, ports: Vec<Port>) -> Self {
        let (clock, ports): (Vec<Port>, Vec<Port>) =
            ports.into_iter().partition(|port| port.name == "clk");
        let pins = |direction: Direction| {
            let ports = ports.iter().filter(|port| port.direction == direction);
            ports
                .map(|port| Pin {
                    name: port.name,
                    spelling: unit.spelling(port.name),
                    bits: port.bits,
                })
                .collect()
        };
        let parts = unit.parts();
        let is_in_ram = |part: &&Part| {
            let is_in_macro = part.is_main() && unit.storage() == Storage::Macro;
            unit.keeping() == Keeping::Ram && part.scope != Scope::AllSets && !is_in_macro
        };
        Self {
            label: format!("{}-{}", unit.scheme().name(), unit.ways()),
            verilog: unit.source_without_gate(),
            module: unit.name().to_owned(),
            hits_only: false,
            from_user: false,
            unit: Some(unit.clone()),
            clock_gate: None,
            clock: clock.first().map(|port| unit.spelling(port.name)),
            inputs: pins(Direction::Input),
            outputs: pins(Direction::Output),
            ram_words: parts
                .iter()
                .filter(is_in_ram)
                .flat_map(|part| [1, 2].map(|least| unit.copies_of(part).max(least)))
                .collect(),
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
        let pin =
            |&(name, bits): &(&'static str, usize)| Pin { name, spelling: name.to_owned(), bits };
        Self {
            label: module.to_owned(),
            verilog,
            module: module.to_owned(),
            hits_only: false,
            from_user: false,
            unit: None,
            clock_gate: None,
            clock: None,
            inputs: inputs.iter().map(pin).collect(),
            outputs: vec![pin(&output)],
            ram_words: Vec::new(),
            may_use_lut_ram: false,
        }
    }

    /// Its unit, if GHDL must read that before Yosys can.
    pub(super) fn in_vhdl(&self) -> Option<&Unit> {
        self.unit.as_ref().filter(|unit| unit.language() == Language::Vhdl)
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
