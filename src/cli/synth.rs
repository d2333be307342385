//! `lrugen synth`, and the sweep flags that `study` and `benchmark` share with it.

use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;

use super::Verdict;
use super::options::ManyUnits;
use super::values::parse_jobs;
use crate::common::error::{Error, Result, refuse};
use crate::common::report::{self, Page};
use crate::common::{jobs, output};
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::Unit;
use crate::measure::synth::{self, Family, Flow, Library, Results, Row, Sweep, Target};

const EXAMPLES: &str = "\
Examples:
  lrugen synth --scheme systolic --ways 32
  lrugen synth --ways 4,8,16 --liberty cells.lib --html report.html
  lrugen synth --scheme tree-plru --ways 8 --sets 256 --storage ram --target ice40
  lrugen synth --ways 2..32 --jobs 40 --launcher 'srun -c1' --csv sweep.csv";

const DEFAULT_WAYS: [usize; 3] = [4, 8, 16];

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The technology; generic needs only Yosys
    #[arg(long, value_enum, default_value_t, conflicts_with = "liberty")]
    target: TargetName,
    /// Map to this library's cells, and time with OpenSTA
    #[arg(long, value_name = "FILE")]
    liberty: Option<PathBuf>,
    /// Measure size alone, with no OpenSTA or nextpnr
    #[arg(long)]
    no_timing: bool,
    #[command(flatten)]
    units: ManyUnits,
    #[command(flatten)]
    sweep: SweepArgs,
    #[command(flatten)]
    outputs: Outputs,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum TargetName {
    #[default]
    Generic,
    Ice40,
    Ecp5,
    Xilinx,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let units = args.units.units(Scheme::all(), &DEFAULT_WAYS)?;
    args.outputs.check(args.liberty.as_ref())?;
    let target = match (&args.liberty, args.target) {
        (Some(path), _) => Target::Liberty(Library::read(path)?),
        (None, TargetName::Generic) => Target::Generic,
        (None, TargetName::Ice40) => Target::Fpga(Family::Ice40),
        (None, TargetName::Ecp5) => Target::Fpga(Family::Ecp5),
        (None, TargetName::Xilinx) => Target::Fpga(Family::Xilinx),
    };
    let flow = Flow { target, size_only: args.no_timing };
    let results = args.sweep.sweep()?.price(&flow, &units)?;
    let rows = Row::all(&units, &flow, &results);
    let notes = synth::report::notes(&flow, &rows).join("\n");
    let text = format!("{}\n{notes}\n", synth::report::table(&rows));
    args.outputs.write(&rows, &text, || synth::report::page(&flow, &rows, &results.tools))?;
    verdict(&units, &results)
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Running the tools")]
pub(super) struct SweepArgs {
    /// Units measured at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = parse_jobs)]
    jobs: Option<usize>,
    /// The time limit for each unit
    #[arg(long, value_name = "SECONDS", default_value_t = synth::DEFAULT_TIMEOUT_SECONDS as f64)]
    timeout: f64,
    /// Start each tool through this command, such as 'srun -c1'
    #[arg(long, value_name = "COMMAND")]
    launcher: Option<String>,
    /// Leave each unit's scripts, netlist and logs in a folder under DIR
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Neither read nor write cached results
    #[arg(long)]
    no_cache: bool,
}

impl SweepArgs {
    pub fn sweep(&self) -> Result<Sweep> {
        let timeout = Duration::try_from_secs_f64(self.timeout).ok().filter(|time| !time.is_zero());
        let Some(timeout) = timeout else {
            refuse!("--timeout {} is no time limit. Give seconds above 0", self.timeout);
        };
        let Some(launcher) = shlex::split(self.launcher.as_deref().unwrap_or_default()) else {
            refuse!("--launcher has a quote that is not closed. Write it as in a shell");
        };
        Ok(Sweep {
            jobs: self.jobs.unwrap_or_else(jobs::default_count),
            timeout,
            launcher,
            keep: self.keep.clone(),
            use_cache: !self.no_cache,
        })
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Outputs {
    /// Print one JSON array of rows
    #[arg(long)]
    json: bool,
    /// Write the rows as CSV; with no FILE, print them in place of the table
    #[arg(long, value_name = "FILE")]
    csv: Option<Option<PathBuf>>,
    /// Write a self-contained page of charts
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl Outputs {
    fn csv_file(&self) -> Option<&PathBuf> {
        self.csv.as_ref()?.as_ref().filter(|path| path.as_os_str() != "-")
    }

    fn prints_csv(&self) -> bool {
        self.csv.is_some() && self.csv_file().is_none()
    }

    /// Fails before the sweep if its results could not be written, or would replace the library.
    pub fn check(&self, liberty: Option<&PathBuf>) -> Result<()> {
        if self.json && self.prints_csv() {
            refuse!("--json and --csv would share standard output. Write --csv FILE");
        }
        if self.html.is_some() && self.html.as_ref() == self.csv_file() {
            refuse!("--csv and --html name the same file. Give each its own");
        }
        let mut reports = self.html.iter().chain(self.csv_file());
        reports.try_for_each(|path| output::check_report_path(Some(path), liberty))
    }

    /// `text` is printed unless JSON or CSV takes its place.
    pub fn write<R: Serialize>(
        &self,
        rows: &[R],
        text: &str,
        page: impl FnOnce() -> Page,
    ) -> Result<()> {
        if self.json {
            report::print_json(rows)?;
        } else if self.prints_csv() {
            output::print(&report::to_csv(rows)?)?;
        } else {
            output::print(text)?;
        }
        if let Some(path) = self.csv_file() {
            output::write_file(path, report::to_csv(rows)?)?;
        }
        self.html.as_ref().map_or(Ok(()), |path| page().write(path))
    }
}

/// Reports each job that failed. The worst of them sets the exit status.
pub(super) fn verdict(units: &[Unit], results: &Results) -> Result<Verdict> {
    let mut errors = Vec::new();
    for (unit, measured) in units.iter().zip(&results.measurements) {
        if let Err(error) = measured {
            output::note(&format!("{} at {} ways: {error}", unit.scheme().name(), unit.ways()));
            errors.push(error);
        }
    }
    let summary = format!("{} of {} units could not be measured", errors.len(), units.len());
    match errors.into_iter().max_by_key(|error| error.exit_status()) {
        None => Ok(Verdict::Passed),
        Some(Error::Timeout(_)) => Err(Error::Timeout(summary)),
        Some(Error::Input(_)) => Err(Error::Input(summary)),
        Some(Error::Tool(_)) => Err(Error::Tool(summary)),
    }
}
