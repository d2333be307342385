//! The figures by which a unit is compared with other projects' units.

use serde::Serialize;

use super::design::Design;
use super::flow::{Flow, Target};
use super::measurement::{Energy, Measurement, picojoules, round};
use super::row::Status;
use crate::common::error::Result;
use crate::common::report::Table;
use crate::hardware::unit::Unit;

#[derive(Debug, Serialize)]
pub(crate) struct Row {
    scheme: String,
    ways: usize,
    sets: usize,
    options: String,
    target: &'static str,
    with_miss: bool,
    status: Status,
    /// Of one set. A user's module does not say.
    state_bits: Option<usize>,
    flops: Option<u64>,
    gates: Option<u64>,
    period_ns: Option<f64>,
    gates_x_ns: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ram_bits: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    luts: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ram_blocks: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cells_x_ns: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clock_gates: Option<u64>,
    #[serde(flatten)]
    energy: Option<Energy>,
}

impl Row {
    pub fn new(
        scheme: &str,
        unit: &Unit,
        design: &Design,
        flow: &Flow,
        measured: &Result<Measurement>,
    ) -> Self {
        let found = measured.clone().unwrap_or_default();
        // Products are taken before anything is rounded.
        let gates = match &flow.target {
            Target::Liberty(library) => found.area.map(|area| area / library.nand2_area),
            _ => None,
        };
        let whole = |value: f64| value.round_ties_even() as u64;
        Self {
            scheme: scheme.to_owned(),
            ways: unit.ways(),
            sets: unit.sets(),
            options: unit.option_text(),
            target: flow.target.name(),
            with_miss: !design.hits_only,
            status: Status::of(measured),
            state_bits: (!design.from_user).then(|| unit.state_bits()),
            flops: measured.is_ok().then_some(found.flops),
            gates: gates.map(whole),
            period_ns: found.period_ns().or(found.placed.map(|placed| round(placed.period_ns, 2))),
            gates_x_ns: gates.zip(found.period_ns()).map(|(gates, period)| whole(gates * period)),
            ram_bits: found.ram_bits,
            luts: found.luts,
            ram_blocks: found.ram_blocks,
            cells: found.placed.map(|placed| placed.cells),
            cells_x_ns: found.placed.map(|placed| whole(placed.cells as f64 * placed.period_ns)),
            clock_gates: found.clock_gates,
            energy: found.energy,
        }
    }
}

type Column = (&'static str, fn(&Row) -> Option<String>);

const COLUMNS: [Column; 15] = [
    ("sets", |row| (row.sets > 1).then(|| row.sets.to_string())),
    ("flops", |row| Some(row.flops?.to_string())),
    ("RAM bits", |row| Some(row.ram_bits?.to_string())),
    ("RAM blocks", |row| Some(row.ram_blocks.filter(|&blocks| blocks > 0)?.to_string())),
    ("gates", |row| Some(row.gates?.to_string())),
    ("LUTs", |row| Some(row.luts?.to_string())),
    ("cells", |row| Some(row.cells?.to_string())),
    ("period ns", |row| {
        Some(format!("{:.1$}", row.period_ns?, if row.cells.is_some() { 2 } else { 3 }))
    }),
    ("gates x ns", |row| Some(row.gates_x_ns?.to_string())),
    ("cells x ns", |row| Some(row.cells_x_ns?.to_string())),
    ("pJ", |row| Some(picojoules(row.energy?.energy_pj))),
    ("busy pJ", |row| row.energy?.busy_energy_pj.map(picojoules)),
    ("reads", |row| Some(format!("{:.2}", row.energy?.ram_reads_per_access?))),
    ("writes", |row| Some(format!("{:.2}", row.energy?.ram_writes_per_access?))),
    ("note", |row| row.status.remark()),
];

/// With only the columns that the target fills.
pub(crate) fn table(rows: &[Row]) -> Table {
    let filled = |column: &&Column| rows.iter().any(|row| column.1(row).is_some());
    let differ = rows.iter().any(|row| row.options != rows[0].options);
    let options: &Column = &("options", |row| Some(row.options.clone()));
    let columns: Vec<&Column> =
        differ.then_some(options).into_iter().chain(COLUMNS.iter().filter(filled)).collect();
    let headings = columns.iter().map(|column| column.0);
    let mut table = Table::new(["scheme", "ways"].into_iter().chain(headings));
    for row in rows {
        let figures = columns.iter().map(|column| column.1(row).unwrap_or_else(|| "-".into()));
        table.push([row.scheme.clone(), row.ways.to_string()].into_iter().chain(figures));
    }
    table
}
