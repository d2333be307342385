//! Joins misses on a trace with the cost of the hardware, and recommends a unit.

mod choose;
mod cost;
pub(crate) mod report;

use serde::Serialize;

use crate::hardware::unit::{Storage, Unit};
use crate::measure::eval;
pub(crate) use choose::{Limits, choose};
pub(crate) use cost::{Cost, Prices};

/// One scheme at one associativity, for the whole cache.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Row {
    #[serde(flatten)]
    pub replayed: eval::Row,
    pub storage: Storage,
    #[serde(flatten)]
    pub cost: Cost,
    pub pareto: bool,
    pub within_limits: bool,
    pub recommended: bool,
    /// Generates the unit that was measured.
    pub command: String,
}

impl Row {
    pub fn new(replayed: eval::Row, unit: &Unit, cost: Cost) -> Self {
        Self {
            replayed,
            storage: unit.storage(),
            cost,
            pareto: false,
            within_limits: true,
            recommended: false,
            command: unit.command(),
        }
    }
}
