//! The results of `lrugen prove`, as JSON rows and as text.

use std::path::Path;
use std::time::Duration;

use serde::Serialize;

use crate::check::prove::{self, Outcome};
use crate::common::output;
use crate::common::report::Table;
use crate::hardware::unit::Unit;

#[derive(Debug, Default, Serialize)]
pub(super) struct Row {
    scheme: &'static str,
    ways: usize,
    options: String,
    module: String,
    pub result: &'static str,
    claim: String,
    rules: String,
    method: Option<&'static str>,
    covers: Option<usize>,
    /// Cycles after reset: those cleared if `bounded`, or to the broken rule if `failed`.
    depth: Option<usize>,
    broken_rule: Option<&'static str>,
    counterexample: Option<String>,
    waveform: Option<String>,
    detail: String,
    seconds: f64,
}

impl Row {
    /// A failure's waveform is written into the folder `waveforms`.
    pub fn new(
        scheme: &'static str,
        unit: &Unit,
        outcome: Outcome,
        time: Duration,
        waveforms: &Path,
    ) -> Self {
        let (claim, rules) = prove::describe(unit);
        let mut row = Row {
            scheme,
            ways: unit.ways(),
            options: unit.option_text(),
            module: unit.name().to_owned(),
            result: outcome.name(),
            claim,
            rules: rules.join(" "),
            seconds: (time.as_secs_f64() * 10.0).round() / 10.0,
            ..Row::default()
        };
        match outcome {
            Outcome::Proved { method, covers } => {
                (row.method, row.covers) = (Some(method), Some(covers));
                row.detail = format!("for all time, by {method}; {covers} covers reached");
            }
            Outcome::Bounded(depth) => {
                row.depth = Some(depth);
                row.detail = format!("only to depth {depth}: later cycles are not checked");
            }
            Outcome::Timeout(why) => row.detail = why,
            Outcome::Failed(failure) => {
                let path = waveforms.join(format!("{}.counterexample.vcd", unit.name()));
                match output::write_file(&path, failure.waveform()) {
                    Ok(()) => row.waveform = Some(path.display().to_string()),
                    Err(error) => output::note(&format!("warning: {error}")),
                }
                (row.depth, row.broken_rule) = (Some(failure.depth()), Some(failure.rule));
                row.counterexample = Some(failure.table().to_string());
                row.detail = format!("breaks {} in cycle {}", failure.rule, failure.depth());
            }
        }
        row
    }
}

pub(super) fn text(rows: &[Row]) -> String {
    let mut table = Table::new(["scheme", "ways", "claim", "result", "seconds", "detail"]);
    let mut failures = String::new();
    for row in rows {
        table.push([
            row.scheme.to_owned(),
            row.ways.to_string(),
            row.claim.clone(),
            row.result.to_owned(),
            format!("{:.1}", row.seconds),
            row.detail.clone(),
        ]);
        if let Some(inputs) = &row.counterexample {
            failures += &format!("\n{} {}:\n{inputs}", row.module, row.detail);
        }
        if let Some(path) = &row.waveform {
            failures += &format!("Waveform: {path}\n");
        }
    }
    let mut notes = String::new();
    if let Some(row) = rows.first().filter(|row| !row.options.is_empty()) {
        notes += &format!("\nEach unit has the options {}.\n", row.options);
    }
    if rows.iter().any(|row| ["bounded", "timeout"].contains(&row.result)) {
        notes += "\nAn undecided unit may need a longer --timeout, no --depth, or fewer --ways.\n";
    }
    format!("{table}{notes}{failures}")
}
