//! What is checked: some Verilog, and the unit that it should behave as.

use std::path::PathBuf;

use crate::common::error::Result;
use crate::common::tool::WorkFolder;
use crate::hardware::unit::{Direction, Port, Unit};

/// A port as a simulator reports it.
pub(super) struct FoundPort {
    pub name: String,
    pub direction: Direction,
    pub bits: usize,
}

/// How much of the hardware is compared with the model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Depth {
    /// The outputs, as far as every unit with these options must agree on them.
    Ports,
    /// Every output on every cycle, and the state bits in the wire `current`.
    State,
}

#[derive(Debug, Clone)]
pub(crate) struct Subject {
    pub unit: Unit,
    pub depth: Depth,
    pub(super) verilog: String,
    /// The unit's ports; another's unit without storage has its own width of state.
    pub(super) ports: Vec<Port>,
    pub(super) system_verilog: bool,
    /// The user's file, beside which its `include` files are.
    pub(super) source: Option<PathBuf>,
}

impl Subject {
    pub fn generated(unit: &Unit) -> Self {
        Self::new(unit, unit.verilog(), Depth::State)
    }

    /// Verilog-2005 with a module of `unit`'s name and ports. Subjects may share that name,
    /// but not the name of any other module.
    pub fn new(unit: &Unit, verilog: String, depth: Depth) -> Self {
        let ports = unit.ports();
        Self { unit: unit.clone(), depth, verilog, ports, system_verilog: false, source: None }
    }

    /// Writes the Verilog into `folder`, and returns its name there.
    pub(super) fn stage(&self, folder: &WorkFolder, index: usize) -> Result<String> {
        let file = format!("unit_{index}.{}", if self.system_verilog { "sv" } else { "v" });
        folder.write(&file, &self.verilog)?;
        if let Some(source) = &self.source {
            folder.link_includes(source)?;
        }
        Ok(file)
    }
}
