//! The results of `lrugen prove`, as JSON rows and as text.

use std::path::Path;
use std::time::Duration;

use serde::Serialize;

use crate::check::prove::{Finding, Outcome};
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
    /// The bits of input that are shown to take every value.
    free_inputs: Option<usize>,
    cross_check: Option<String>,
    /// Cycles after reset: those cleared if `bounded`, or to the broken rule if `failed`.
    depth: Option<usize>,
    broken_rule: Option<&'static str>,
    counterexample: Option<String>,
    waveform: Option<String>,
    detail: String,
    remarks: Option<String>,
    seconds: f64,
}

impl Row {
    /// A failure's waveform is written to the file `waveform`.
    pub fn new(
        scheme: &'static str,
        unit: &Unit,
        finding: Finding,
        time: Duration,
        waveform: &Path,
    ) -> Self {
        let Finding { outcome, claim, rules, cross_check, remarks } = finding;
        let mut row = Row {
            scheme,
            ways: unit.ways(),
            options: unit.option_text(),
            module: unit.name().to_owned(),
            result: outcome.name(),
            claim,
            rules: rules.join(" "),
            cross_check,
            remarks: (!remarks.is_empty()).then(|| remarks.join("\n")),
            seconds: (time.as_secs_f64() * 10.0).round() / 10.0,
            ..Row::default()
        };
        match outcome {
            Outcome::Proved { method, covers, free_inputs } => {
                (row.method, row.covers) = (Some(method), Some(covers));
                row.free_inputs = Some(free_inputs);
                row.detail = format!(
                    "for all time, by {method}; {free_inputs} input bits free, {covers} covers reached"
                );
            }
            Outcome::Bounded(depth) => {
                row.depth = Some(depth);
                row.detail = format!("only to depth {depth}: later cycles are not checked");
            }
            Outcome::Timeout(why) => row.detail = why,
            Outcome::Disputed(failure, why) => {
                let (rule, cycle) = (failure.rule, failure.depth());
                row.counterexample = Some(failure.table().to_string());
                row.detail = format!("may break {rule} in cycle {cycle}, but {why}");
            }
            Outcome::Refuted(why) => {
                let (headline, rest) = why.split_once('\n').unwrap_or((&why, ""));
                row.counterexample = Some(format!("{}\n", rest.trim_end()));
                row.detail = headline.to_owned();
            }
            Outcome::Failed(failure) => {
                match output::write_file(waveform, failure.waveform()) {
                    Ok(()) => row.waveform = Some(waveform.display().to_string()),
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
    let mut accounts = String::new();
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
            accounts += &format!("\n{} {}:\n{inputs}", row.module, row.detail);
        }
        if let Some(path) = &row.waveform {
            accounts += &format!("Waveform: {path}\n");
        }
        if let Some(simulated) = row.cross_check.as_ref().filter(|_| row.result == "proved") {
            accounts += &format!("\n{} is {simulated}.\n", row.module);
        }
        if let Some(remarks) = &row.remarks {
            accounts += &format!("\n{remarks}\n");
        }
    }
    let is_undecided = |row: &Row| {
        ["bounded", "timeout"].contains(&row.result)
            && row.cross_check.is_none()
            && row.counterexample.is_none()
    };
    let mut notes = String::new();
    if let Some(row) = rows.first().filter(|row| !row.options.is_empty()) {
        notes += &format!("\nEach unit has the options {}.\n", row.options);
    }
    if rows.iter().any(is_undecided) {
        notes += "\nAn undecided unit may need a longer --timeout, no --depth, or fewer --ways.\n";
    }
    format!("{table}{notes}{accounts}")
}
