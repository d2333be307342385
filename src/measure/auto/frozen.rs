//! The choice with `--storage none` and no `--target`, which must never change: the width of the
//! state is a port there, and users have sized their RAMs by it. Nor may `frozen.csv`, or the prices.

use serde::Deserialize;

use super::curve::power_law;
use super::goal::{Cost, Goal};
use crate::hardware::unit::Unit;

const FIGURES: &str = include_str!("frozen.csv");
const GATES_PER_FLOP: f64 = 4.0;
/// For 256 sets in RAM.
const GATES_PER_STATE_BIT: f64 = 384.0;

#[derive(Deserialize)]
struct Row {
    /// `logic` has no storage, and `lock` has one set in flip-flops.
    setup: String,
    scheme: String,
    ways: f64,
    gates: f64,
    period_ns: f64,
}

pub(super) fn choose(units: &[Unit], goal: Goal) -> Option<&Unit> {
    let rows = csv::Reader::from_reader(FIGURES.as_bytes()).into_deserialize();
    let rows: Vec<Row> = rows.collect::<Result<_, _>>().expect("frozen.csv is well formed");
    let scored = units.iter().filter_map(|unit| Some((unit, goal.score(cost(&rows, unit)?))));
    scored.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(unit, _)| unit)
}

fn cost(rows: &[Row], unit: &Unit) -> Option<Cost> {
    let (bits, ports) = (unit.state_bits() as f64, unit.access_ports() as f64);
    let (setup, flops) = if unit.options().lock { ("lock", bits) } else { ("logic", 0.0) };
    let figure = |of: fn(&Row) -> f64| {
        let own =
            rows.iter().filter(|row| row.setup == setup && row.scheme == unit.scheme().name());
        power_law(&own.map(|row| (row.ways, of(row))).collect::<Vec<_>>(), unit.ways() as f64)
    };
    let logic = figure(|row| row.gates)? - flops * GATES_PER_FLOP;
    Some(Cost {
        area: logic * ports + bits * GATES_PER_STATE_BIT,
        period_ns: figure(|row| row.period_ns)? * ports,
    })
}
