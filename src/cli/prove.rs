//! `lrugen prove`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::Serialize;

use super::Verdict;
use super::options::ManyUnits;
use super::values::parse_jobs;
use crate::error::{Error, Result, refuse};
use crate::input::Input;
use crate::prove::{self, Effort, Outcome, Source};
use crate::report::{self, Table};
use crate::scheme::Scheme;
use crate::tool::{ABC, WorkFolder, YOSYS};
use crate::unit::{Storage, Unit};
use crate::{jobs, output};

const DEFAULT_WAYS: [usize; 2] = [4, 8];
/// Stands in for a user's own design: it is exact, and has every option.
const STAND_IN: &str = "triangular";

const EXAMPLES: &str = "Examples:
  lrugen prove --scheme systolic --ways 2..8,16
  lrugen prove --scheme counter --ways 4 --sets 4 --storage ram --lock
  lrugen prove --rtl my_lru.v --name my_lru --ways 4
  lrugen prove --scheme stack --ways 8 --sva > lru_stack_8_assertions.sv

Without --scheme it takes every scheme, and without --ways it takes 4 and 8.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Check this Verilog in place of the generated; without --scheme, as true LRU
    #[arg(long, value_name = "FILE", requires = "ways")]
    rtl: Option<PathBuf>,
    /// Seconds allowed for each unit
    #[arg(long, value_name = "SECONDS", default_value_t = 300)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// Only search this many cycles after reset, which gives `bounded` at best
    #[arg(long, value_name = "CYCLES", value_parser = clap::value_parser!(u16).range(1..))]
    depth: Option<u16>,
    /// Where a failure's waveform goes, as MODULE.counterexample.vcd
    #[arg(long, value_name = "FOLDER", default_value = ".")]
    waveforms: PathBuf,
    /// Keep each unit's harness, scripts and model in a folder under this one
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// Prove nothing; print one unit's rules as SystemVerilog assertions with a `bind`
    #[arg(long, requires = "ways", conflicts_with_all = ["rtl", "depth", "keep", "json"])]
    sva: bool,
    /// Units to prove at once [default: one for each core]
    #[arg(short, long, value_name = "COUNT", value_parser = parse_jobs)]
    jobs: Option<usize>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    units: ManyUnits,
}

#[derive(Debug, Default, Serialize)]
struct Row {
    scheme: &'static str,
    ways: usize,
    options: String,
    module: String,
    result: &'static str,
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

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let units = args.units()?;
    if args.sva {
        output::print(&prove::assertions(&units[0])?)?;
        return Ok(Verdict::Passed);
    }
    units.iter().try_for_each(prove::check_size)?;
    if !args.waveforms.is_dir() {
        refuse!(
            "there is no folder {}. Make it, or give other --waveforms",
            args.waveforms.display()
        );
    }
    let verilog = args.rtl.as_deref().map(read_verilog).transpose()?;
    let source = match &verilog {
        None => Source::Generated,
        Some(verilog) if args.is_foreign() => Source::Foreign(verilog),
        Some(verilog) => Source::Edited(verilog),
    };
    YOSYS.locate()?;
    ABC.locate()?;

    let progress = jobs::progress(units.len(), "proving");
    let rows = jobs::run_all(&units, args.jobs.unwrap_or_else(jobs::default_count), |unit| {
        let row = args.prove(unit, source);
        progress.inc(1);
        row
    })?;
    drop(progress);
    let rows = rows.into_iter().collect::<Result<Vec<Row>>>()?;
    if args.json {
        report::print_json(&rows)?;
    } else {
        output::print(&text(&rows))?;
    }
    Ok(if rows.iter().all(|row| row.result == "proved") {
        Verdict::Passed
    } else {
        Verdict::Failed
    })
}

impl Args {
    /// Whether the module is the user's own design, of no scheme of ours.
    fn is_foreign(&self) -> bool {
        (self.rtl.is_some() || self.sva) && self.units.scheme.is_empty()
    }

    fn units(&self) -> Result<Vec<Unit>> {
        let options = &self.units.options;
        if self.is_foreign() && options.name.is_none() {
            refuse!("give the module's --name, or the --scheme that it was generated from");
        }
        if self.is_foreign() && options.storage == Storage::None {
            refuse!(
                "with --storage none the width of `state` follows from the scheme. Add --scheme"
            );
        }
        let schemes =
            Scheme::all().filter(|scheme| !self.is_foreign() || scheme.name() == STAND_IN);
        let units = self.units.units(schemes, &DEFAULT_WAYS)?;
        if units.len() > 1 && (self.rtl.is_some() || self.sva || options.name.is_some()) {
            refuse!(
                "--rtl, --sva and --name are for one module. Give one --scheme and one size of --ways"
            );
        }
        Ok(units)
    }

    fn prove(&self, unit: &Unit, source: Source) -> Result<Row> {
        let started = Instant::now();
        let folder = match &self.keep {
            Some(parent) => WorkFolder::kept(&parent.join(unit.name()))?,
            None => WorkFolder::temporary()?,
        };
        let time = Duration::from_secs(self.timeout.into());
        let effort = Effort { time, depth: self.depth.map(usize::from) };
        let outcome = match (prove::prove(unit, source, effort, &folder), &self.rtl) {
            (Err(Error::Input(why)), Some(path)) => return Err(unusable(unit, path, &why)),
            (outcome, _) => outcome?,
        };
        let (claim, rules) = prove::describe(unit);
        let mut row = Row {
            scheme: if self.is_foreign() { "lru" } else { unit.scheme().name() },
            ways: unit.ways(),
            options: unit.option_text(),
            module: unit.name().to_owned(),
            result: outcome.name(),
            claim,
            rules: rules.join(" "),
            seconds: (started.elapsed().as_secs_f64() * 10.0).round() / 10.0,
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
                let path = self.waveforms.join(format!("{}.counterexample.vcd", unit.name()));
                match output::write_file(&path, failure.waveform()) {
                    Ok(()) => row.waveform = Some(path.display().to_string()),
                    Err(error) => output::note(&format!("warning: {error}")),
                }
                (row.depth, row.broken_rule) = (Some(failure.depth()), Some(failure.rule));
                row.counterexample = Some(failure.table().to_string());
                row.detail = format!("breaks {} in cycle {}", failure.rule, failure.depth());
            }
        }
        Ok(row)
    }
}

fn read_verilog(path: &Path) -> Result<String> {
    let mut verilog = String::new();
    Input::open(path)?.into_lines()?.for_each(|line| {
        verilog += &String::from_utf8_lossy(line.text);
        verilog.push('\n');
        Ok(())
    })?;
    Ok(verilog)
}

fn unusable(unit: &Unit, path: &Path, why: &str) -> Error {
    let ports: Vec<String> =
        unit.ports().iter().map(|port| format!("{}[{}]", port.name, port.bits)).collect();
    let path = path.display();
    Error::Input(format!(
        "cannot check {path}: {}\nIt needs a module `{}` that Yosys can read, with the ports {}",
        why.replace("unit.v", &path.to_string()).replace("prove_unit", unit.name()),
        unit.name(),
        ports.join(", ")
    ))
}

fn text(rows: &[Row]) -> String {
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
