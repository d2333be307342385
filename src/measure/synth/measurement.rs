//! What a flow found out about one unit.

use serde::{Deserialize, Serialize};

/// A figure that the target does not give is `None`, and is left out of the JSON.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Measurement {
    pub flops: u64,
    /// NAND2 equivalents, flip-flops included.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gates: Option<f64>,
    /// In the library's own unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clock_gates: Option<u64>,
    /// The size of an ASIC's RAM macro, which the other figures leave out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ram_bits: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub luts: Option<u64>,
    /// Those of the LUTs that are RAM.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ram_luts: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ram_blocks: Option<u64>,
    /// Whether the device holds the unit, where place and route was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fits: Option<bool>,
    /// Only the iCE40 benchmark has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub placed: Option<Placed>,
    #[serde(flatten)]
    pub timing: Option<Timing>,
    #[serde(flatten)]
    pub energy: Option<Energy>,
}

/// What a unit spends on the traffic, less any RAM.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Energy {
    /// For a cycle of the trace, or else of the program-like traffic.
    pub energy_pj: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub busy_energy_pj: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ram_reads_per_access: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ram_writes_per_access: Option<f64>,
    /// Read and written, together.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ram_bits_per_access: Option<f64>,
}

/// A unit on an iCE40, after several placements.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Placed {
    /// Logic cells, each a LUT and a flip-flop.
    pub cells: u64,
    /// The median.
    pub period_ns: f64,
}

/// The slowest path between registers.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Timing {
    pub period_ns: f64,
    pub fmax_mhz: f64,
    pub path_from: String,
    pub path_to: String,
}

impl Timing {
    pub(super) fn new(period_ns: f64, path_from: String, path_to: String) -> Self {
        let (period_ns, fmax_mhz) = (round(period_ns, 3), round(1000.0 / period_ns, 1));
        Self { period_ns, fmax_mhz, path_from, path_to }
    }
}

impl Measurement {
    /// Gates, or an FPGA's LUTs.
    pub fn size(&self) -> Option<f64> {
        self.gates.or(self.luts.map(|luts| luts as f64))
    }

    pub fn period_ns(&self) -> Option<f64> {
        self.timing.as_ref().map(|timing| timing.period_ns)
    }

    pub fn energy_pj(&self) -> Option<f64> {
        self.energy.map(|energy| energy.energy_pj)
    }
}

pub(super) fn round(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale
}

/// To three digits or more, since libraries differ a thousandfold.
pub(crate) fn picojoules(energy: f64) -> String {
    let decimals = [1.0, 0.1, 0.01].iter().take_while(|&&least| energy < least).count();
    format!("{energy:.0$}", 2 + decimals)
}
