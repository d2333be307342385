//! What a unit costs, and what makes one cost better than another.

use serde::Deserialize;

/// What `--scheme auto` looks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Goal {
    /// Fewest gates, or look-up tables with an FPGA --target
    Area,
    /// Shortest clock period
    Speed,
    /// Least product of area and period
    #[default]
    Balanced,
    /// Least energy; implies --low-power
    Energy,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Cost {
    /// In gates, or in the target's look-up tables.
    pub area: f64,
    pub period_ns: f64,
}

impl Goal {
    /// Lower is better. A `Cost` has no energy, so that goal is ranked apart.
    pub(super) fn score(self, cost: Cost) -> f64 {
        match self {
            Self::Area => cost.area,
            Self::Speed => cost.period_ns,
            Self::Balanced | Self::Energy => cost.area * cost.period_ns,
        }
    }

    pub(super) fn phrase(self) -> &'static str {
        match self {
            Self::Area => "the least area",
            Self::Speed => "the shortest period",
            Self::Balanced => "the least area x period",
            Self::Energy => "the least energy on sky130",
        }
    }
}
