//! The Pareto fronts, the limits and the recommendation.

use std::collections::BTreeMap;

use super::cost::Cost;
use super::row::Row;

/// What the recommended unit has least of.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Aim {
    /// The total of gates
    #[default]
    Area,
    /// The energy of replacement
    Energy,
}

/// What the user will accept.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Limits {
    pub gates: Option<f64>,
    pub total_gates: Option<f64>,
    pub ram_bits: Option<u64>,
    pub period_ns: Option<f64>,
    pub energy_pj: Option<f64>,
    pub aim: Aim,
    /// How many more misses than the fewest are worth a cheaper unit.
    pub tolerance_percent: f64,
}

impl Limits {
    fn allow(&self, cost: &Cost) -> bool {
        self.gates.is_none_or(|most| cost.gates <= most)
            && self.total_gates.is_none_or(|most| cost.total_gates <= most)
            && self.ram_bits.is_none_or(|most| cost.ram_bits <= most)
            && self.period_ns.zip(cost.period_ns).is_none_or(|(most, period)| period <= most)
            && self.energy_pj.zip(cost.energy_pj).is_none_or(|(most, energy)| energy <= most)
    }
}

/// Less is better in each. The order breaks ties among units with few enough misses.
type Objectives = [f64; 4];

fn objectives(row: &Row, gates: f64) -> Objectives {
    [
        gates,
        row.replayed.score(),
        row.cost.period_ns.unwrap_or(0.0),
        row.cost.energy_pj.unwrap_or(0.0),
    ]
}

/// For each row, whether no other that `competes` with it beats it.
fn front(rows: &[Row], gates: fn(&Cost) -> f64, competes: fn(&Row, &Row) -> bool) -> Vec<bool> {
    let beats = |a: &Row, b: &Row| {
        let (a, b) = (objectives(a, gates(&a.cost)), objectives(b, gates(&b.cost)));
        a != b && a.iter().zip(&b).all(|(a, b)| a <= b)
    };
    let is_unbeaten = |own| !rows.iter().any(|other| competes(other, own) && beats(other, own));
    rows.iter().map(is_unbeaten).collect()
}

/// Of the rows within the limits, the cheapest with few enough misses.
fn best<'a>(rows: impl Iterator<Item = &'a mut Row>, limits: &Limits) -> Option<&'a mut Row> {
    let allowed: Vec<&mut Row> = rows.filter(|row| row.within_limits).collect();
    let fewest = allowed.iter().map(|row| row.replayed.score()).reduce(f64::min)?;
    let enough = fewest * (1.0 + limits.tolerance_percent / 100.0);
    let rank = |row: &Row| {
        let energy = row.cost.energy_pj.filter(|_| limits.aim == Aim::Energy);
        (energy, objectives(row, row.cost.total_gates))
    };
    (allowed.into_iter())
        .filter(|row| row.replayed.score() <= enough)
        .reduce(|best, row| if rank(row) < rank(best) { row } else { best })
}

/// Marks the fronts, the rows within `limits`, the best of all, and the best at each size and
/// associativity.
pub(crate) fn choose(rows: &mut [Row], limits: &Limits) {
    let alone = front(rows, |cost| cost.gates, |a, b| a.size_bytes == b.size_bytes);
    let in_total = front(rows, |cost| cost.total_gates, |_, _| true);
    for (index, row) in rows.iter_mut().enumerate() {
        (row.pareto, row.total_pareto) = (alone[index], in_total[index]);
        row.within_limits = limits.allow(&row.cost);
    }
    // A unit that is the best of many stays the best of its own few.
    let Some(row) = best(rows.iter_mut(), limits) else { return };
    (row.recommended, row.best_at_size, row.best_at_ways) = (true, true, true);
    for row in best_of_others(rows, limits, |row| (row.size_bytes, 0), |row| row.best_at_size) {
        (row.best_at_size, row.best_at_ways) = (true, true);
    }
    let shape = |row: &Row| (row.size_bytes, row.replayed.ways);
    for row in best_of_others(rows, limits, shape, |row| row.best_at_ways) {
        row.best_at_ways = true;
    }
}

/// The best of each group that has no row `is_settled` yet.
fn best_of_others<'a>(
    rows: &'a mut [Row],
    limits: &Limits,
    group: fn(&Row) -> (u64, usize),
    is_settled: fn(&Row) -> bool,
) -> Vec<&'a mut Row> {
    let mut groups: BTreeMap<_, Vec<&mut Row>> = BTreeMap::new();
    rows.iter_mut().for_each(|row| groups.entry(group(row)).or_default().push(row));
    let open = groups.into_values().filter(|rows| !rows.iter().any(|row| is_settled(row)));
    open.filter_map(|rows| best(rows.into_iter(), limits)).collect()
}
