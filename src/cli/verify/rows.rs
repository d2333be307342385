//! The rows that `verify` prints, as JSON or as a table.

use serde::Serialize;

use crate::check::verify::{Checked, Depth, Outcome, Settings, Simulator, Subject};
use crate::common::report::Table;

#[derive(Debug, Serialize)]
pub(super) struct Row {
    pub scheme: &'static str,
    pub ways: usize,
    options: String,
    pub module: String,
    simulator: Simulator,
    compared: Depth,
    seed: u64,
    cycles: u64,
    power_ons: u64,
    passed: bool,
    result: &'static str,
    /// For a user's module that passed in Verilator: what Icarus made of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cross_check: Option<String>,
    #[serde(flatten)]
    mismatch: Option<MismatchFields>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub waveform: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repeat: Option<String>,
}

#[derive(Debug, Serialize)]
struct MismatchFields {
    cycle: u64,
    inputs: String,
    signal: String,
    expected: String,
    actual: String,
    only_start_differs: bool,
}

impl Row {
    pub fn new(
        scheme: &'static str,
        subject: &Subject,
        settings: &Settings,
        checked: &Checked,
    ) -> Self {
        let unit = &subject.unit;
        let (result, mismatch) = match &checked.outcome {
            Outcome::Passed => ("passed", None),
            Outcome::Mismatch(mismatch) => ("mismatch", Some(mismatch)),
            Outcome::Stopped { .. } => ("stopped", None),
            Outcome::TimedOut(_) => ("timeout", None),
        };
        Self {
            scheme,
            ways: unit.ways(),
            options: unit.option_text(),
            module: unit.name().to_owned(),
            simulator: settings.simulator,
            // GHDL cannot look inside a unit.
            compared: if settings.simulator == Simulator::Ghdl {
                Depth::Ports
            } else {
                subject.depth
            },
            seed: settings.seed,
            cycles: checked.cycles,
            power_ons: settings.simulator.power_ons(),
            passed: checked.passed(),
            result,
            cross_check: None,
            mismatch: mismatch.map(|mismatch| {
                let first = mismatch.differences[0].clone();
                MismatchFields {
                    cycle: mismatch.cycle,
                    inputs: mismatch.inputs.clone(),
                    signal: first.signal,
                    expected: first.expected,
                    actual: first.actual,
                    only_start_differs: mismatch.only_start_differs,
                }
            }),
            waveform: None,
            repeat: None,
        }
    }
}

pub(super) fn summary(rows: &[Row]) -> String {
    let with_options = rows.iter().any(|row| !row.options.is_empty());
    let headings = ["scheme", "ways", "cycles", "result"];
    let mut table = Table::new(headings.into_iter().chain(with_options.then_some("options")));
    for row in rows {
        let result = if row.passed { row.result.to_owned() } else { row.result.to_uppercase() };
        let (ways, cycles) = (row.ways.to_string(), row.cycles.to_string());
        table.push([row.scheme.to_owned(), ways, cycles, result, row.options.clone()]);
    }
    let passed = rows.iter().filter(|row| row.passed).count();
    let Row { simulator, seed, compared, module, .. } = &rows[0];
    let compared = match compared {
        _ if *simulator == Simulator::Ghdl => "outputs".to_owned(),
        Depth::Ports => format!("outputs of {module}"),
        Depth::State => "outputs and state bits".to_owned(),
    };
    let cross_checks = rows.iter().filter_map(|row| {
        let size = if rows.len() > 1 { format!(" at {} ways", row.ways) } else { String::new() };
        Some(format!("{}{size}: {}\n", row.module, row.cross_check.as_ref()?))
    });
    format!(
        "{table}\n{passed} of {} passed in {simulator} (seed {seed}; {compared} compared)\n{}",
        rows.len(),
        cross_checks.collect::<String>()
    )
}
