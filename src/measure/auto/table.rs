//! The measured figures, read at any number of ways.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use serde::Deserialize;

use super::curve::power_law;
use super::goal::Cost;
use crate::hardware::options::Target;
use crate::hardware::unit::Unit;

/// Made by `benchmarks/measure_schemes.py`.
static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let rows = csv::Reader::from_reader(include_str!("measured.csv").as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().expect("measured.csv is well formed")
});

/// How a scheme was built when it was measured: a kind of storage, or one set with one option.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Setup {
    Flops,
    /// Its figures leave out the RAM itself.
    Ram,
    None,
    OneHot,
    Lock,
    EmptyFirst,
    TwoPorts,
}

#[derive(Deserialize)]
struct Row {
    target: Target,
    setup: Setup,
    sets: usize,
    scheme: String,
    ways: usize,
    state_bits: usize,
    area: f64,
    period_ns: Option<f64>,
}

/// The cost of a unit with the scheme and ways of `like`, at each number of sets that was measured.
pub(super) fn by_sets(like: &Unit, target: Target, setup: Setup) -> Vec<(f64, Cost)> {
    let mut measured_sets: Vec<usize> = rows(like, target, setup).map(|row| row.sets).collect();
    measured_sets.dedup();
    let with_cost = |sets| {
        let each = per_bit(like, target, setup, sets, like.ways())?;
        Some((sets as f64, Cost { area: each.area * like.state_bits() as f64, ..each }))
    };
    measured_sets.into_iter().filter_map(with_cost).collect()
}

/// By what factors an option multiplies the cost of one set. They hold past the last size measured.
pub(super) fn factors(like: &Unit, option: Setup) -> Option<Cost> {
    let ways = rows(like, Target::Generic, option).last()?.ways.min(like.ways());
    let of = |setup| per_bit(like, Target::Generic, setup, 1, ways);
    let (with, plain) = (of(option)?, of(Setup::Flops)?);
    Some(Cost { area: with.area / plain.area, period_ns: with.period_ns / plain.period_ns })
}

/// The sizes that were measured with the scheme of `like` and its sets, or the next more.
pub(super) fn measured_ways(like: &Unit, target: Target, setup: Setup) -> BTreeSet<usize> {
    let all = || rows(like, target, setup);
    let sets = all().find(|row| row.sets >= like.sets()).or(all().last()).map(|row| row.sets);
    all().filter(|row| Some(row.sets) == sets).map(|row| row.ways).collect()
}

fn rows(like: &Unit, target: Target, setup: Setup) -> impl Iterator<Item = &'static Row> {
    let wanted = (target, setup, like.scheme().name());
    ROWS.iter().filter(move |row| (row.target, row.setup, &*row.scheme) == wanted)
}

/// The state grows in steps past each power of two, but the area for each of its bits is smooth.
fn per_bit(like: &Unit, target: Target, setup: Setup, sets: usize, ways: usize) -> Option<Cost> {
    let ways = ways.max(2) as f64;
    let figure = |target, of: fn(&Row) -> Option<f64>| {
        let series = rows(like, target, setup).filter(|row| row.sets == sets);
        let points: Vec<_> = series.filter_map(|row| Some((row.ways as f64, of(row)?))).collect();
        // The smallest units follow no law, and are measured where they might win.
        power_law(&points, ways).filter(|_| ways >= points[0].0)
    };
    Some(Cost {
        area: figure(target, |row| Some(row.area / row.state_bits as f64))?,
        period_ns: figure(timed_on(target), |row| row.period_ns)?,
    })
}

/// Of the FPGAs only iCE40 is routed, so it stands in for the others.
fn timed_on(target: Target) -> Target {
    if target == Target::Generic { target } else { Target::Ice40 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_is_of_todays_state() {
        for row in ROWS.iter() {
            let unit = Unit::builder(row.scheme.parse().unwrap(), row.ways).build().unwrap();
            assert_eq!(unit.state_bits(), row.state_bits, "{unit:?}");
        }
    }

    #[test]
    fn a_measured_size_reads_back_as_it_was_measured() {
        for row in ROWS.iter() {
            let unit = Unit::builder(row.scheme.parse().unwrap(), row.ways).build().unwrap();
            let costs = by_sets(&unit, row.target, row.setup);
            let (_, cost) = costs.iter().find(|(sets, _)| *sets == row.sets as f64).unwrap();
            assert!((cost.area - row.area).abs() < 1e-6, "{unit:?}");
            assert!(row.period_ns.is_none_or(|period| (cost.period_ns - period).abs() < 1e-6));
        }
    }
}
