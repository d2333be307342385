//! `lrugen verify`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::value_parser;
use serde::Serialize;

use super::Verdict;
use super::options::{ANY_EXACT, ManyUnits};
use super::values::parse_jobs;
use crate::check::verify::{self, Checked, Depth, Outcome, Settings, Simulator, Subject, UserRtl};
use crate::common::error::{Error, Result, refuse};
use crate::common::report::{Table, print_json, shell_words};
use crate::common::{jobs, output};
use crate::hardware::scheme::{Scheme, Setting};
use crate::hardware::unit::{Options, Unit, UnitBuilder};

/// Each waveform takes a build of its own.
const MAX_WAVEFORMS: usize = 4;

const EXAMPLES: &str = "Examples:
  lrugen verify --scheme systolic --ways 32
  lrugen verify --scheme counter,stack --ways 2..8 --sets 64 --storage ram --lock
  lrugen verify --scheme tree-plru --ways 6 --simulator icarus
  lrugen verify --rtl my_lru.sv --name my_lru --ways 8
  lrugen verify                        the whole regression, in a few minutes";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The simulator
    #[arg(long, value_enum, default_value_t)]
    simulator: Simulator,
    /// Check the module --name in this file at its ports: as true LRU, or as --scheme
    #[arg(long, value_name = "FILE")]
    rtl: Option<PathBuf>,
    /// Cycles for each unit [default: 100000; fewer for large units and in Icarus]
    #[arg(long, value_name = "COUNT")]
    cycles: Option<u64>,
    /// Chooses the traffic, and the registers' values at power-on
    #[arg(long, value_name = "NUMBER", default_value_t = verify::DEFAULT_SEED)]
    seed: u64,
    /// Builds to run at once [default: one for each core]
    #[arg(short, long, value_name = "COUNT", value_parser = parse_jobs)]
    jobs: Option<usize>,
    /// The time limit of each build, and of each unit's run
    #[arg(long, value_name = "SECONDS", default_value_t = verify::DEFAULT_TIMEOUT_SECONDS)]
    #[arg(value_parser = value_parser!(u64).range(1..))]
    timeout: u64,
    /// The folder for the waveform of a mismatch
    #[arg(long, value_name = "FOLDER", default_value = "lrugen-waveforms")]
    waveforms: PathBuf,
    /// Print one JSON array of rows
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    units: ManyUnits,
}

#[derive(Debug, Serialize)]
struct Row {
    scheme: &'static str,
    ways: usize,
    options: String,
    module: String,
    simulator: Simulator,
    compared: Depth,
    seed: u64,
    cycles: u64,
    passed: bool,
    result: &'static str,
    #[serde(flatten)]
    mismatch: Option<MismatchFields>,
    #[serde(skip_serializing_if = "Option::is_none")]
    waveform: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    repeat: Option<String>,
}

#[derive(Debug, Serialize)]
struct MismatchFields {
    cycle: u64,
    inputs: String,
    signal: String,
    expected: String,
    actual: String,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let settings = Settings {
        simulator: args.simulator,
        cycles: args.cycles,
        seed: args.seed,
        jobs: args.jobs.unwrap_or_else(jobs::default_count),
        timeout: Duration::from_secs(args.timeout),
    };
    let subjects = match &args.rtl {
        Some(path) => vec![args.users_subject(path, &settings)?],
        None => args.generated_units()?.iter().map(Subject::generated).collect(),
    };
    let results = verify::check_all(&subjects, &settings)?;

    let (mut rows, mut failures) = (Vec::new(), Vec::new());
    for (subject, checked) in subjects.iter().zip(&results) {
        let mut row = args.row(subject, checked);
        if !checked.passed() {
            let mut text = format!("{}: {}", row.module, checked.outcome);
            if let Outcome::Mismatch(mismatch) = &checked.outcome {
                let saved = match failures.len() < MAX_WAVEFORMS {
                    true => verify::waveform(subject, mismatch, &settings)
                        .and_then(|vcd| args.save_waveform(&row, &vcd))
                        .map_err(|cause| format!("none, as {cause}")),
                    false => Err("the next command writes it".to_owned()),
                };
                text += &format!("\n  waveform:      {}", saved.as_ref().unwrap_or_else(|why| why));
                row.waveform = saved.ok();
            }
            let repeat = args.repeat_command(&subject.unit, checked.cycles);
            failures.push(format!("{text}\n  to repeat it:  {repeat}"));
            row.repeat = Some(repeat);
        }
        rows.push(row);
    }
    if args.json {
        print_json(&rows)?;
    } else {
        output::print(&summary(&rows))?;
    }
    failures.iter().for_each(|failure| output::note(&format!("\n{failure}")));
    Ok(if failures.is_empty() { Verdict::Passed } else { Verdict::Failed })
}

impl Args {
    fn generated_units(&self) -> Result<Vec<Unit>> {
        let asked = &self.units;
        let mut units = asked.units(Scheme::all(), &verify::DEFAULT_WAYS)?;
        if asked.scheme.is_empty() && asked.ways.is_none() && asked.options == Options::default() {
            units.extend(verify::option_regression()?);
            units.sort_by_key(Unit::scheme);
        }
        Ok(units)
    }

    fn is_any_exact(&self) -> bool {
        self.rtl.is_some() && self.units.names_no_circuit()
    }

    fn users_subject(&self, path: &Path, settings: &Settings) -> Result<Subject> {
        let asked = &self.units;
        let Some(&[ways]) = asked.ways.as_ref().map(|ways| &ways.0[..]) else {
            refuse!("--rtl checks one module of one size. Give --ways one number");
        };
        let scheme = match &asked.scheme[..] {
            _ if self.is_any_exact() => Scheme::all()
                .filter(|scheme| scheme.is_exact() && scheme.has(Setting::Lock))
                .min_by_key(|&scheme| {
                    Unit::builder(scheme, ways).build().ok().map(|unit| unit.state_bits())
                })
                .expect("an exact scheme has --lock"),
            [_] => asked.units([], &[])?[0].scheme(),
            _ => refuse!("--rtl checks one module. Give one --scheme, or none for true LRU"),
        };
        let rtl = UserRtl::read(path)?;
        let mut unit = UnitBuilder::new(scheme, ways, asked.options.clone());
        if asked.options.name.is_none() {
            match rtl.modules()[..] {
                [only] => unit = unit.name(only),
                [] => {
                    refuse!("found no module in {}. Check the file, or give --name", path.display())
                }
                ref several => refuse!(
                    "{} has several modules. Give --name one of: {}",
                    path.display(),
                    several.join(", ")
                ),
            }
        }
        rtl.subject(&unit.build()?, settings)
    }

    fn row(&self, subject: &Subject, checked: &Checked) -> Row {
        let unit = &subject.unit;
        let (result, mismatch) = match &checked.outcome {
            Outcome::Passed => ("passed", None),
            Outcome::Mismatch(mismatch) => ("mismatch", Some(mismatch)),
            Outcome::Stopped { .. } => ("stopped", None),
            Outcome::TimedOut(_) => ("timeout", None),
        };
        Row {
            scheme: if self.is_any_exact() { ANY_EXACT } else { unit.scheme().name() },
            ways: unit.ways(),
            options: unit.option_text(),
            module: unit.name().to_owned(),
            simulator: self.simulator,
            compared: subject.depth,
            seed: self.seed,
            cycles: checked.cycles,
            passed: checked.passed(),
            result,
            mismatch: mismatch.map(|mismatch| {
                let first = mismatch.differences[0].clone();
                MismatchFields {
                    cycle: mismatch.cycle,
                    inputs: mismatch.inputs.clone(),
                    signal: first.signal,
                    expected: first.expected,
                    actual: first.actual,
                }
            }),
            waveform: None,
            repeat: None,
        }
    }

    fn save_waveform(&self, row: &Row, vcd: &str) -> Result<String> {
        std::fs::create_dir_all(&self.waveforms).map_err(|cause| {
            Error::file("make the folder", &self.waveforms, format!("{cause}. Give --waveforms"))
        })?;
        // One --name may serve many generated units.
        let shared_name = self.rtl.is_none() && self.units.options.name.is_some();
        let suffix =
            if shared_name { format!("_{}_{}", row.scheme, row.ways) } else { String::new() };
        let path = self.waveforms.join(format!("{}{suffix}.vcd", row.module));
        output::write_file(&path, vcd).map(|()| path.display().to_string())
    }

    fn repeat_command(&self, unit: &Unit, cycles: u64) -> String {
        let mut words = vec!["lrugen".to_owned(), "verify".to_owned()];
        words.extend(unit.arguments().into_iter().skip(if self.is_any_exact() { 2 } else { 0 }));
        let rtl = self.rtl.as_ref().map(|path| ("rtl", path.as_os_str().to_owned()));
        let tools = self.simulator.tools().map(|tool| Some((tool.flag, tool.choice()?)));
        let paths = rtl.into_iter().chain(tools.into_iter().flatten());
        words.extend(paths.map(|(flag, path)| format!("--{flag}={}", path.display())));
        let (simulator, seed) = (self.simulator, self.seed);
        format!("{} --simulator {simulator} --seed {seed} --cycles {cycles}", shell_words(words))
    }
}

fn summary(rows: &[Row]) -> String {
    let with_options = rows.iter().any(|row| !row.options.is_empty());
    let headings = ["scheme", "ways", "cycles", "result"];
    let mut table = Table::new(headings.into_iter().chain(with_options.then_some("options")));
    for row in rows {
        let result = if row.passed { row.result.to_owned() } else { row.result.to_uppercase() };
        let (ways, cycles) = (row.ways.to_string(), row.cycles.to_string());
        table.push([row.scheme.to_owned(), ways, cycles, result, row.options.clone()]);
    }
    let passed = rows.iter().filter(|row| row.passed).count();
    let Row { simulator, seed, compared, .. } = rows[0];
    let compared = match compared {
        Depth::Ports => "outputs",
        Depth::State => "outputs and state bits",
    };
    format!(
        "{table}\n{passed} of {} passed in {simulator} (seed {seed}; {compared} compared)\n",
        rows.len()
    )
}
