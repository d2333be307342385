//! How to simulate: the simulator, the traffic's length and seed, and the limits.

use std::fmt;
use std::time::Duration;

use super::runtime::Runtime;
use super::span::POWER_ONS;
use crate::check::rtl::Reader;
use crate::common::error::Result;
use crate::common::jobs;
use crate::common::tool::{CXX, GHDL, IVERILOG, Tool, VERILATOR, VVP};

pub(crate) const DEFAULT_SEED: u64 = 1;
pub(crate) const DEFAULT_TIMEOUT_SECONDS: u64 = 1800;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Simulator {
    /// Fast; registers start at random values
    #[default]
    Verilator,
    /// Slow; registers start at X
    Icarus,
    /// For VHDL; slow; registers start at X
    Ghdl,
}

impl Simulator {
    pub fn tools(self) -> &'static [Tool] {
        match self {
            Self::Verilator => &[VERILATOR, CXX],
            Self::Icarus => &[IVERILOG, VVP],
            Self::Ghdl => &[GHDL],
        }
    }

    /// An error unless its tools are there, new enough, and in working order.
    pub fn require(self) -> Result<()> {
        self.tools().iter().try_for_each(|tool| tool.require().map(drop))?;
        if self == Self::Verilator { Runtime::find().map(drop) } else { Ok(()) }
    }

    pub fn reader(self) -> Reader {
        match self {
            Self::Verilator => Reader::Verilator,
            Self::Icarus | Self::Ghdl => Reader::Icarus,
        }
    }

    /// How many sets of values at power-on are tried. X stands for all of them.
    pub fn power_ons(self) -> u64 {
        match self {
            Self::Verilator => POWER_ONS,
            Self::Icarus | Self::Ghdl => 1,
        }
    }
}

impl fmt::Display for Simulator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::Ghdl { out.write_str("ghdl") } else { self.reader().fmt(out) }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Settings {
    pub simulator: Simulator,
    /// `None` suits the number to each unit.
    pub cycles: Option<u64>,
    pub seed: u64,
    pub jobs: usize,
    /// For each build, and for each unit's run.
    pub timeout: Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            simulator: Simulator::default(),
            cycles: None,
            seed: DEFAULT_SEED,
            jobs: jobs::default_count(),
            timeout: Duration::from_secs(DEFAULT_TIMEOUT_SECONDS),
        }
    }
}
