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
