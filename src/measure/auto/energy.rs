//! A figure by which to rank units for energy, from the nearest that were measured.

use std::sync::LazyLock;

use serde::Deserialize;

use super::curve::power_law;
use crate::hardware::unit::{Keeping, Unit};

/// Made by `benchmarks/measure_energy.py`.
static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let rows = csv::Reader::from_reader(include_str!("energy.csv").as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().expect("energy.csv is well formed")
});

/// The most that were measured. More sets, and a RAM, are taken to rank as these do.
const MOST_SETS: usize = 64;

#[derive(Deserialize)]
struct Row {
    sets: usize,
    scheme: String,
    ways: usize,
    state_bits: usize,
    energy_pj: f64,
}

/// `None` for a scheme that is too far behind to have been measured.
pub(super) fn of(unit: &Unit) -> Option<f64> {
    let rows: Vec<&Row> = ROWS.iter().filter(|row| row.scheme == unit.scheme().name()).collect();
    let at_these_ways = |series: &[&Row]| {
        let per_bit = |row: &&Row| (row.ways as f64, row.energy_pj / row.state_bits as f64);
        let each = power_law(&Vec::from_iter(series.iter().map(per_bit)), unit.ways() as f64)?;
        Some((series[0].sets as f64, each * unit.state_bits() as f64))
    };
    let by_sets = rows.chunk_by(|a, b| a.sets == b.sets).filter_map(at_these_ways);
    let sets = match unit.keeping() {
        Keeping::Register | Keeping::RegisterFile => unit.sets().min(MOST_SETS),
        Keeping::Ram | Keeping::Outside => MOST_SETS,
    };
    power_law(&Vec::from_iter(by_sets), sets as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_measured_unit_reads_back_as_it_was_measured() {
        assert!(ROWS.iter().any(|row| row.sets == MOST_SETS));
        for row in ROWS.iter() {
            let unit = Unit::builder(row.scheme.parse().unwrap(), row.ways).sets(row.sets);
            let unit = unit.build().unwrap();
            assert_eq!(unit.state_bits(), row.state_bits, "{unit:?}");
            assert!((of(&unit).unwrap() - row.energy_pj).abs() < 1e-6, "{unit:?}");
        }
    }
}
