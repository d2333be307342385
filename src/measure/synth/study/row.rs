//! The study's units, and each one's figures scaled to the cache.

use serde::Serialize;

use crate::common::error::{Result, refuse};
use crate::hardware::unit::Unit;
use crate::measure::synth::measurement::round;
use crate::measure::synth::report::Figure;
use crate::measure::synth::row::{Row as UnitRow, Status};

pub(super) const SCHEMES: [&str; 6] =
    ["square-matrix", "skewed-matrix", "counter", "phase", "linked-list", "systolic"];
/// 128 KB in lines of 32 bytes.
const CACHE_LINES: usize = 128 * 1024 / 32;
/// The size that growth is relative to.
const BASE_WAYS: usize = 2;

/// The six schemes at each of `ways`, and at the base size.
pub(crate) fn units(ways: &[usize]) -> Result<Vec<Unit>> {
    if let Some(odd) = ways.iter().find(|&&ways| ways < BASE_WAYS || !ways.is_power_of_two()) {
        refuse!("--ways {odd} is not in the study's cache. Give powers of two, from 2 up");
    }
    let mut sizes = [ways, &[BASE_WAYS]].concat();
    sizes.sort_unstable();
    sizes.dedup();
    let pairs = SCHEMES.iter().flat_map(|scheme| sizes.iter().map(move |&ways| (scheme, ways)));
    pairs.map(|(scheme, ways)| Unit::builder(scheme.parse()?, ways).build()).collect()
}

#[derive(Debug, Serialize)]
pub(crate) struct Row {
    pub(super) scheme: &'static str,
    pub(super) ways: usize,
    pub(super) sets: usize,
    pub(super) status: Status,
    pub(super) flops: Option<u64>,
    /// Of one set.
    pub(super) gates: Option<f64>,
    pub(super) gates_per_cache: Option<f64>,
    pub(super) gates_per_line: Option<f64>,
    pub(super) set_growth: Option<f64>,
    pub(super) cache_growth: Option<f64>,
    pub(super) period_ns: Option<f64>,
    pub(super) period_growth: Option<f64>,
}

pub(crate) fn rows(units: &[UnitRow]) -> Vec<Row> {
    let row = |unit: &UnitRow| {
        let base = units.iter().find(|base| base.scheme == unit.scheme && base.ways == BASE_WAYS);
        let growth = |figure: Figure<UnitRow>| Some(figure(unit)? / figure(base?)?);
        let (sets, ways) = (CACHE_LINES / unit.ways, unit.ways as f64);
        Row {
            scheme: unit.scheme,
            ways: unit.ways,
            sets,
            status: unit.status,
            flops: unit.measured.as_ref().map(|found| found.flops),
            gates: unit.size(),
            gates_per_cache: unit.size().map(|gates| round(gates * sets as f64, 0)),
            gates_per_line: unit.size().map(|gates| round(gates / ways, 2)),
            set_growth: growth(UnitRow::size).map(|ratio| round(ratio, 2)),
            cache_growth: growth(UnitRow::size)
                .map(|ratio| round(ratio * BASE_WAYS as f64 / ways, 2)),
            period_ns: unit.period_ns(),
            period_growth: growth(UnitRow::period_ns).map(|ratio| round(ratio, 2)),
        }
    };
    units.iter().map(row).collect()
}
