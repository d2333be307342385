//! One candidate, as the flat row of the JSON.

use serde::Serialize;

use super::cost::Cost;
use crate::hardware::unit::{Storage, Unit};
use crate::measure::eval;

/// One scheme at one associativity, for the whole cache.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Row {
    #[serde(flatten)]
    pub replayed: eval::Row,
    pub storage: Storage,
    #[serde(flatten)]
    pub cost: Cost,
    /// On the front by `gates`.
    pub pareto: bool,
    /// On the front by `total_gates`.
    pub total_pareto: bool,
    pub within_limits: bool,
    /// The recommended unit, and at each other associativity what would be if it alone were tried.
    pub best_at_ways: bool,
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
            total_pareto: false,
            within_limits: true,
            best_at_ways: false,
            recommended: false,
            command: unit.command(),
        }
    }

    pub(super) fn description(&self) -> String {
        let ways = self.replayed.ways;
        format!("{} at {ways} way{}", self.replayed.label(), if ways == 1 { "" } else { "s" })
    }
}
