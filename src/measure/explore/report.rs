//! The table, the advice and the page.

use super::choose::Limits;
use super::cost::Prices;
use super::row::Row;
use crate::common::report::{Axis, Chart, Page, Point, Series, Table};
use crate::hardware::unit::Storage;

fn is_timed(rows: &[Row]) -> bool {
    rows.iter().any(|row| row.cost.period_ns.is_some())
}

fn has_ram(rows: &[Row]) -> bool {
    rows.iter().any(|row| row.storage == Storage::Ram)
}

pub(crate) fn table(rows: &[Row]) -> Table {
    let mut headings = vec!["scheme", "ways", "misses", "vs LRU"];
    headings.extend(match has_ram(rows) {
        true => ["logic", "RAM bits", "gates", "in flip-flops"].as_slice(),
        false => &["flip-flops", "gates", "as RAM bits"],
    });
    headings.extend(is_timed(rows).then_some("period ns"));
    let mut table = Table::new(headings.into_iter().chain([""]));
    for row in rows {
        let Row { replayed, cost, .. } = row;
        let mut cells =
            vec![replayed.label(), replayed.ways.to_string(), replayed.misses.to_string()];
        cells.push(format!("{:+.1}%", replayed.percent_over_lru));
        let [logic, gates, in_flops] =
            [cost.logic_gates, cost.gates, cost.gates_in_flops].map(|gates| format!("{gates:.0}"));
        let bits = cost.ram_bits.to_string();
        cells.extend(match (has_ram(rows), row.storage) {
            (true, Storage::Ram) => vec![logic, bits, gates, in_flops],
            (true, _) => vec![logic, "-".into(), gates, in_flops],
            (false, _) => vec![cost.flops.to_string(), gates, bits],
        });
        if is_timed(rows) {
            cells.push(cost.period_ns.map_or("-".into(), |period| format!("{period:.2}")));
        }
        let marks = [
            (row.pareto, "front"),
            (row.recommended, "recommended"),
            (!row.within_limits, "over a limit"),
        ];
        cells.push(
            marks
                .iter()
                .filter(|(on, _)| *on)
                .map(|(_, mark)| *mark)
                .collect::<Vec<_>>()
                .join(", "),
        );
        table.push(cells);
    }
    table
}

/// What the columns mean.
pub(crate) fn legend(rows: &[Row], prices: Prices) -> Vec<String> {
    let mut lines = vec![
        "Costs are NAND2 equivalents for the whole cache, without its tags and data.".to_owned(),
    ];
    if has_ram(rows) {
        lines.push(format!(
            "gates: the logic, plus {} for each RAM bit. in flip-flops: an estimate at {:.1} a bit; --storage flops measures it.",
            prices.ram_bit, prices.flop_bit
        ));
    }
    let objectives = if is_timed(rows) { "misses, gates and period" } else { "misses and gates" };
    lines.push(format!("front: the Pareto front of {objectives}."));
    lines
}

/// The recommendation and then its command, or why there is none.
pub(crate) fn advice(rows: &[Row], limits: &Limits) -> Vec<String> {
    let Some(best) = rows.iter().find(|row| row.recommended) else {
        let least = |cost: fn(&Row) -> Option<f64>| rows.iter().filter_map(cost).reduce(f64::min);
        let reached = [
            limits
                .gates
                .and(least(|row| Some(row.cost.gates)))
                .map(|gates| format!("{gates} gates")),
            limits
                .ram_bits
                .and(least(|row| Some(row.cost.ram_bits as f64)))
                .map(|bits| format!("{bits} RAM bits")),
            limits
                .period_ns
                .and(least(|row| row.cost.period_ns))
                .map(|period| format!("{period} ns")),
        ];
        let reached: Vec<String> = reached.into_iter().flatten().collect();
        return vec![format!(
            "No unit is within the limits; the least of any is {}. Raise a limit.",
            reached.join(", ")
        )];
    };
    let among =
        if rows.iter().all(|row| row.within_limits) { "" } else { " that the limits allow" };
    let reason = format!(
        "Recommended: {} at {} ways, the fewest gates within {}% (--tolerance) of the fewest misses{among}.",
        best.replayed.label(),
        best.replayed.ways,
        limits.tolerance_percent
    );
    vec![reason, best.command.clone()]
}

pub(crate) fn page(rows: &[Row], notes: Vec<String>, tools: &[String]) -> Page {
    let against_misses = |title: &str, axis: Axis, cost: fn(&Row) -> Option<f64>| {
        Chart::pareto(title, axis, Axis::linear("misses"), series(rows, cost))
    };
    let mut charts =
        vec![against_misses("Misses against gates", Axis::log("gates, whole cache"), |row| {
            Some(row.cost.gates)
        })];
    if has_ram(rows) {
        charts.push(against_misses("Misses against RAM bits", Axis::log("RAM bits"), |row| {
            Some(row.cost.ram_bits as f64)
        }));
    }
    charts.push(against_misses(
        "Misses against clock period",
        Axis::linear("period (ns)"),
        |row| row.cost.period_ns,
    ));
    let tables = vec![("Every unit".to_owned(), table(rows))];
    Page { notes, charts, tables, tools: tools.to_vec(), ..Page::new("Misses against gates") }
}

fn series(rows: &[Row], cost: fn(&Row) -> Option<f64>) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    for (row, x) in rows.iter().filter_map(|row| Some((row, cost(row)?))) {
        let mark = if row.recommended { ", recommended" } else { "" };
        let point = Point {
            x,
            y: row.replayed.misses as f64,
            label: format!("{} ways{mark}", row.replayed.ways),
        };
        let name = row.replayed.label();
        match all.iter_mut().find(|series| series.name == name) {
            Some(series) => series.points.push(point),
            None => all.push(Series { name, points: vec![point] }),
        }
    }
    all
}
