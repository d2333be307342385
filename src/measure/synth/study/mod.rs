//! The published comparison of six LRU circuits, measured again.

mod claims;

use serde::Serialize;

use super::measurement::round;
use super::report::{Figure, GATES, PERIOD, by_scheme};
use super::{Row as UnitRow, Status};
use crate::common::error::{Result, refuse};
use crate::common::report::{Axis, Chart, Table};
use crate::hardware::unit::Unit;
pub(crate) use claims::claims;

const SCHEMES: [&str; 6] =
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
    scheme: &'static str,
    ways: usize,
    sets: usize,
    status: Status,
    flops: Option<u64>,
    /// Of one set.
    gates: Option<f64>,
    gates_per_cache: Option<f64>,
    gates_per_line: Option<f64>,
    set_growth: Option<f64>,
    cache_growth: Option<f64>,
    period_ns: Option<f64>,
    period_growth: Option<f64>,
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

/// One figure of the study: a column of the table, and a chart.
struct View {
    file: &'static str,
    title: &'static str,
    heading: &'static str,
    axis: &'static str,
    decimals: usize,
    figure: Figure<Row>,
}

const GROWTH: &str = "times the gates at 2 ways";

#[rustfmt::skip]
const VIEWS: [View; 6] = [
    View { file: "gates-per-set", title: "Gates per set", heading: "gates/set", axis: GATES, decimals: 0, figure: |row| row.gates },
    View { file: "gates-per-cache", title: "Gates per 128 KB cache", heading: "gates/cache", axis: GATES, decimals: 0, figure: |row| row.gates_per_cache },
    View { file: "gates-per-line", title: "Gates per cache line", heading: "gates/line", axis: GATES, decimals: 1, figure: |row| row.gates_per_line },
    View { file: "set-growth", title: "Growth of one set", heading: "set vs 2 ways", axis: GROWTH, decimals: 1, figure: |row| row.set_growth },
    View { file: "cache-growth", title: "Growth of the whole cache", heading: "cache vs 2 ways", axis: GROWTH, decimals: 1, figure: |row| row.cache_growth },
    View { file: "period", title: "Clock period", heading: "period ns", axis: PERIOD, decimals: 2, figure: |row| row.period_ns },
];

pub(crate) fn table(rows: &[Row]) -> Table {
    let headings = VIEWS.iter().map(|view| view.heading);
    let mut table = Table::new(["scheme", "ways", "flops"].into_iter().chain(headings));
    for row in rows {
        let flops = row.flops.map_or("-".to_owned(), |flops| flops.to_string());
        let figures = VIEWS.iter().map(|view| {
            (view.figure)(row).map_or("-".to_owned(), |value| format!("{value:.0$}", view.decimals))
        });
        table.push([row.scheme.to_owned(), row.ways.to_string(), flops].into_iter().chain(figures));
    }
    table
}

/// Each chart, with the name of its SVG file.
pub(crate) fn charts(rows: &[Row]) -> Vec<(String, Chart)> {
    let chart = |view: &View| {
        let point = |row: &Row| Some((row.ways as f64, (view.figure)(row)?));
        let series = by_scheme(rows, |row| row.scheme, point);
        let y = if view.axis == PERIOD { Axis::linear(PERIOD) } else { Axis::log(view.axis) };
        (
            format!("study-{}.svg", view.file),
            Chart::lines(view.title, Axis::log2("ways"), y, series),
        )
    };
    VIEWS.iter().map(chart).collect()
}
