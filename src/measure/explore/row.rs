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
    pub size_bytes: u64,
    pub storage: Storage,
    #[serde(flatten)]
    pub cost: Cost,
    /// On the front by `gates`, among the caches of its size.
    pub pareto: bool,
    /// On the front by `total_gates`.
    pub total_pareto: bool,
    pub within_limits: bool,
    /// The recommended unit, and at each other size and associativity what would be if it alone were tried.
    pub best_at_ways: bool,
    /// The same for each size.
    pub best_at_size: bool,
    pub recommended: bool,
    /// Generates the unit that was measured.
    pub command: String,
}

impl Row {
    pub fn new(replayed: eval::Row, unit: &Unit, cost: Cost) -> Self {
        Self {
            size_bytes: replayed.size_bytes(),
            replayed,
            storage: unit.storage(),
            cost,
            pareto: false,
            total_pareto: false,
            within_limits: true,
            best_at_ways: false,
            best_at_size: false,
            recommended: false,
            command: unit.command(),
        }
    }

    pub(super) fn description(&self) -> String {
        format!("{} at {}", self.replayed.label(), self.shape())
    }

    /// The ways, and the size where several are compared.
    pub(super) fn shape(&self) -> String {
        let ways = self.replayed.ways;
        let size = self.size().map_or(String::new(), |size| format!("{size} and "));
        format!("{size}{ways} way{}", if ways == 1 { "" } else { "s" })
    }

    pub(super) fn size(&self) -> Option<String> {
        let units = [(20, "MiB"), (10, "KiB"), (0, "B")];
        let (shift, unit) =
            units.into_iter().find(|it| self.size_bytes.trailing_zeros() >= it.0)?;
        self.cost.lookup.data_gates.map(|_| format!("{} {unit}", self.size_bytes >> shift))
    }
}
