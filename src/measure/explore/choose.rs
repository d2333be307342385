//! The Pareto front, the limits and the recommendation.

use super::cost::Cost;
use super::row::Row;

/// What the user will accept.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Limits {
    pub gates: Option<f64>,
    pub ram_bits: Option<u64>,
    pub period_ns: Option<f64>,
    /// How many more misses than the fewest are worth a cheaper unit.
    pub tolerance_percent: f64,
}

impl Limits {
    fn allow(&self, cost: &Cost) -> bool {
        self.gates.is_none_or(|most| cost.gates <= most)
            && self.ram_bits.is_none_or(|most| cost.ram_bits <= most)
            && self.period_ns.zip(cost.period_ns).is_none_or(|(most, period)| period <= most)
    }
}

/// Less is better in each. The order breaks ties among units with few enough misses.
fn objectives(row: &Row) -> [f64; 3] {
    [row.cost.gates, row.replayed.misses as f64, row.cost.period_ns.unwrap_or(0.0)]
}

/// Marks the front, the rows within `limits`, and the one to recommend if there is one.
pub(crate) fn choose(rows: &mut [Row], limits: &Limits) {
    let all: Vec<[f64; 3]> = rows.iter().map(objectives).collect();
    let beats = |a: &[f64; 3], b: &[f64; 3]| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    for (row, own) in rows.iter_mut().zip(&all) {
        row.pareto = !all.iter().any(|other| beats(other, own));
        row.within_limits = limits.allow(&row.cost);
    }
    let fewest = rows.iter().filter(|row| row.within_limits).map(|row| row.replayed.misses).min();
    let enough = fewest.unwrap_or(0) as f64 * (1.0 + limits.tolerance_percent / 100.0);
    let eligible =
        rows.iter_mut().filter(|row| row.within_limits && row.replayed.misses as f64 <= enough);
    let cheapest =
        eligible.reduce(|best, row| if objectives(row) < objectives(best) { row } else { best });
    if let Some(row) = cheapest {
        row.recommended = true;
    }
}
