//! The Pareto fronts, the limits and the recommendation.

use std::collections::BTreeSet;

use super::cost::Cost;
use super::row::Row;

/// What the user will accept.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Limits {
    pub gates: Option<f64>,
    pub total_gates: Option<f64>,
    pub ram_bits: Option<u64>,
    pub period_ns: Option<f64>,
    /// How many more misses than the fewest are worth a cheaper unit.
    pub tolerance_percent: f64,
}

impl Limits {
    fn allow(&self, cost: &Cost) -> bool {
        self.gates.is_none_or(|most| cost.gates <= most)
            && self.total_gates.is_none_or(|most| cost.total_gates <= most)
            && self.ram_bits.is_none_or(|most| cost.ram_bits <= most)
            && self.period_ns.zip(cost.period_ns).is_none_or(|(most, period)| period <= most)
    }
}

/// Less is better in each. The order breaks ties among units with few enough misses.
type Objectives = [f64; 3];

fn objectives(row: &Row, gates: f64) -> Objectives {
    [gates, row.replayed.misses as f64, row.cost.period_ns.unwrap_or(0.0)]
}

/// For each row, whether no other beats it.
fn front(rows: &[Row], gates: fn(&Cost) -> f64) -> Vec<bool> {
    let all: Vec<Objectives> = rows.iter().map(|row| objectives(row, gates(&row.cost))).collect();
    let beats = |a: &Objectives, b: &Objectives| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    all.iter().map(|own| !all.iter().any(|other| beats(other, own))).collect()
}

/// Of the rows within the limits, the cheapest with few enough misses.
fn best<'a>(rows: impl Iterator<Item = &'a mut Row>, limits: &Limits) -> Option<&'a mut Row> {
    let allowed: Vec<&mut Row> = rows.filter(|row| row.within_limits).collect();
    let fewest = allowed.iter().map(|row| row.replayed.misses).min()?;
    let enough = fewest as f64 * (1.0 + limits.tolerance_percent / 100.0);
    let rank = |row: &Row| objectives(row, row.cost.total_gates);
    (allowed.into_iter())
        .filter(|row| row.replayed.misses as f64 <= enough)
        .reduce(|best, row| if rank(row) < rank(best) { row } else { best })
}

/// Marks the fronts, the rows within `limits`, the best at each associativity and the best of all.
pub(crate) fn choose(rows: &mut [Row], limits: &Limits) {
    let (alone, in_total) = (front(rows, |cost| cost.gates), front(rows, |cost| cost.total_gates));
    for (index, row) in rows.iter_mut().enumerate() {
        (row.pareto, row.total_pareto) = (alone[index], in_total[index]);
        row.within_limits = limits.allow(&row.cost);
    }
    let Some(recommended) = best(rows.iter_mut(), limits) else { return };
    (recommended.recommended, recommended.best_at_ways) = (true, true);
    let settled = recommended.replayed.ways;
    let others = rows.iter().map(|row| row.replayed.ways).filter(|&ways| ways != settled);
    for ways in others.collect::<BTreeSet<_>>() {
        if let Some(row) = best(rows.iter_mut().filter(|row| row.replayed.ways == ways), limits) {
            row.best_at_ways = true;
        }
    }
}
