//! A sweep's rows as a table and as a page.

use std::collections::BTreeSet;

use super::energy::Traffic;
use super::flow::{Flow, Target};
use super::fpga::Family;
use super::liberty::Library;
use super::measurement::{Measurement, picojoules, round};
use super::route;
use super::row::Row;
use crate::common::report::{Axis, Chart, Page, Series, Table};

/// Only units with as many ways compete, so each number of ways has a plot of its own.
const MAX_PARETO_PLOTS: usize = 4;
pub(super) const GATES: &str = "gates (NAND2 equivalents)";
pub(super) const PERIOD: &str = "clock period (ns)";

type Column = (&'static str, fn(&Measurement) -> Option<String>);

const COLUMNS: [Column; 15] = [
    ("flops", |found| Some(found.flops.to_string())),
    ("clock gates", |found| Some(found.clock_gates?.to_string())),
    ("gates", |found| Some(format!("{:.0}", found.gates?))),
    ("area", |found| Some(round(found.area?, 4).to_string())),
    ("RAM bits", |found| Some(found.ram_bits?.to_string())),
    ("LUTs", |found| Some(found.luts?.to_string())),
    ("of them RAM", |found| Some(found.ram_luts?.to_string())),
    ("RAM blocks", |found| Some(found.ram_blocks?.to_string())),
    ("period ns", |found| Some(format!("{:.3}", found.period_ns()?))),
    ("MHz", |found| Some(format!("{:.0}", found.timing.as_ref()?.fmax_mhz))),
    ("pJ", |found| found.energy_pj().map(picojoules)),
    ("busy pJ", |found| found.energy?.busy_energy_pj.map(picojoules)),
    ("reads", |found| Some(format!("{:.2}", found.energy?.ram_reads_per_access?))),
    ("writes", |found| Some(format!("{:.2}", found.energy?.ram_writes_per_access?))),
    ("critical path", |found| {
        found.timing.as_ref().map(|path| format!("{} -> {}", path.path_from, path.path_to))
    }),
];

/// The rows by number of ways, with only the columns that the target fills.
pub(crate) fn table(rows: &[Row]) -> Table {
    let cell = |row: &Row, column: &Column| row.measured.as_ref().and_then(column.1);
    let filled = |column: &&Column| rows.iter().any(|row| cell(row, column).is_some());
    let columns: Vec<&Column> = COLUMNS.iter().filter(filled).collect();
    let has_remarks = rows.iter().any(|row| !remark(row).is_empty());
    let headings = ["scheme", "ways"].into_iter().chain(columns.iter().map(|column| column.0));
    let mut table = Table::new(headings.chain(has_remarks.then_some("note")));
    let mut sorted: Vec<&Row> = rows.iter().collect();
    sorted.sort_by_key(|row| row.ways);
    for row in sorted {
        let figures = columns.iter().map(|column| cell(row, column).unwrap_or_else(|| "-".into()));
        let name = [row.scheme.to_owned(), row.ways.to_string()];
        table.push(name.into_iter().chain(figures).chain([remark(row)]));
    }
    table
}

fn remark(row: &Row) -> String {
    let mark = |word: &str, of_all: bool, of_exact: bool| match of_all {
        true => Some(word.to_owned()),
        false => of_exact.then(|| format!("{word} exact")),
    };
    row.status.remark().unwrap_or_else(|| {
        let smallest = mark("smallest", row.smallest, row.smallest_exact);
        let fastest = mark("fastest", row.fastest, row.fastest_exact);
        smallest.into_iter().chain(fastest).collect::<Vec<_>>().join(", ")
    })
}

/// What the figures mean, a sentence or two in each line.
pub(crate) fn notes(flow: &Flow, rows: &[Row]) -> Vec<String> {
    let mut notes = vec![match &flow.target {
        Target::Generic => {
            "Gates are NAND2 equivalents in generic CMOS, flip-flops included.".into()
        }
        Target::Liberty(library) => format!(
            "Cells of {}. Gates are the area in units of {}, flip-flops included.",
            library.name, library.nand2
        ),
        Target::Fpga(Family::Ice40) => "iCE40: 4-input LUTs and 4-kbit RAM blocks.".into(),
        Target::Fpga(Family::Ecp5) => "ECP5: 4-input LUTs and 18-kbit RAM blocks.".into(),
        Target::Fpga(Family::Xilinx) => "7 series: 6-input LUTs and 18-kbit RAM blocks.".into(),
    }];
    if let Target::Liberty(library) = &flow.target {
        notes.extend(left_out(library));
    }
    notes.extend(match &flow.target {
        _ if flow.size_only => None,
        Target::Liberty(_) => Some("The period is between registers, before layout.".into()),
        Target::Fpga(Family::Ice40) => {
            Some(format!("The period is between registers, routed on the {}.", route::DEVICE))
        }
        _ => Some("For a clock period, give --liberty FILE or --target ice40.".into()),
    });
    let measured = || rows.iter().filter_map(|row| row.measured.as_ref());
    if measured().any(|found| found.ram_bits.is_some()) {
        notes.push("The RAM and its read register are not in the other figures.".into());
    }
    notes.extend(gating_notes(flow, measured()));
    notes
}

/// What the clock gates and the energy of `measured` mean.
pub(crate) fn gating_notes<'a>(
    flow: &Flow,
    measured: impl Iterator<Item = &'a Measurement>,
) -> Vec<String> {
    let measured: Vec<&Measurement> = measured.collect();
    let mut notes = Vec::new();
    if let Some((_, traffic)) = flow.power() {
        notes.push(
            "Flip-flops that share an enable got a clock gate, which is in every figure.".into(),
        );
        notes.push(match traffic {
            Traffic::BuiltIn => "pJ is for a cycle of program-like traffic; busy has a random access in every cycle.".into(),
            Traffic::Trace(lines) => format!("pJ is for a cycle, over {} accesses of the trace, one in every cycle.", lines.len()),
        });
        notes.push("Energy leaves out wires, glitches, clock buffers and leakage, so use it to compare units.".into());
    }
    if measured.iter().any(|found| found.energy.is_some_and(|it| it.ram_reads_per_access.is_some()))
    {
        notes.push("The RAM's own energy is left out too: it makes the reads and writes shown, for each access.".into());
    }
    if let Target::Liberty(library) = &flow.target
        && library.clock_gate.is_stand_in
        && measured.iter().any(|found| found.clock_gates.is_some())
    {
        notes.push(format!(
            "The library has no clock gate, so each is priced as a {}.",
            library.clock_gate.cell
        ));
    }
    notes
}

fn left_out(library: &Library) -> Option<String> {
    let (special, named) = library.left_out;
    let kinds = [(special, "special-purpose"), (named, "named by --dont-use")];
    let counts = kinds.iter().filter(|(count, _)| *count > 0);
    let counts: Vec<String> = counts.map(|(count, kind)| format!("{count} {kind}")).collect();
    (!counts.is_empty()).then(|| format!("Cells left out: {}.", counts.join(", ")))
}

pub(crate) fn page(flow: &Flow, rows: &[Row], tools: &[String]) -> Page {
    let (size, size_axis) = match flow.target {
        Target::Fpga(_) => ("LUTs", "LUTs"),
        _ => ("Gates", GATES),
    };
    let flops: Figure<Row> = |row| Some(row.measured.as_ref()?.flops as f64);
    let (other, other_axis, other_figure): (_, _, Figure<Row>) = match flow.is_timed() {
        true => ("Period", Axis::linear(PERIOD), Row::period_ns),
        false => ("Flip-flops", Axis::log("flip-flops"), flops),
    };
    let against_ways = |name: &str, axis: Axis, figure: Figure<Row>| {
        let series = by_scheme(rows, |row| row.scheme, |row| Some((row.ways as f64, figure(row)?)));
        Chart::lines(format!("{name} against ways"), Axis::log2("ways"), axis, series)
    };
    let mut charts = vec![
        against_ways(size, Axis::log(size_axis), Row::size),
        against_ways(other, other_axis.clone(), other_figure),
    ];
    if flow.power().is_some() {
        let energy: Figure<Row> = |row| row.measured.as_ref()?.energy_pj();
        charts.push(against_ways("Energy", Axis::log("pJ a cycle"), energy));
    }
    let sizes: BTreeSet<usize> = rows.iter().map(|row| row.ways).collect();
    for &ways in sizes.iter().skip(sizes.len().saturating_sub(MAX_PARETO_PLOTS)) {
        let point = |row: &Row| row.size().zip(other_figure(row)).filter(|_| row.ways == ways);
        let title = format!("Pareto front at {ways} ways: lower left is better");
        let series = by_scheme(rows, |row| row.scheme, point);
        charts.push(Chart::pareto(title, Axis::log(size_axis), other_axis.clone(), series));
    }
    let failures = rows.iter().filter_map(|row| {
        Some(format!("{} at {} ways: {}", row.scheme, row.ways, row.error.as_ref()?))
    });
    Page {
        notes: [notes(flow, rows).join(" ")].into_iter().chain(failures).collect(),
        charts,
        tables: vec![("Every unit".to_owned(), table(rows))],
        tools: tools.to_vec(),
        ..Page::new("Area and speed of replacement units")
    }
}

/// One number of a row, if it was measured.
pub(super) type Figure<R> = fn(&R) -> Option<f64>;

/// One series for each scheme, in the order of the rows, so that all charts share their colours.
pub(super) fn by_scheme<R>(
    rows: &[R],
    scheme: fn(&R) -> &'static str,
    point: impl Fn(&R) -> Option<(f64, f64)>,
) -> Vec<Series> {
    let mut seen = BTreeSet::new();
    let names = rows.iter().map(scheme).filter(|name| seen.insert(*name));
    let points = |name| rows.iter().filter(move |row| scheme(row) == name).filter_map(&point);
    names.map(|name| Series::new(name, points(name))).collect()
}
