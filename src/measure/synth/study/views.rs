//! The study's table and charts.

use super::row::Row;
use crate::common::report::{Axis, Chart, Table};
use crate::measure::synth::report::{Figure, GATES, PERIOD, by_scheme};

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
