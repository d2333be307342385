//! The flags that `synth`, `study`, `benchmark` and `explore` share.

use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;

use super::values::parse_jobs;
use super::verdict::Verdict;
use crate::common::error::{Error, Result, refuse};
use crate::common::report::{self, Page};
use crate::common::{jobs, output};
use crate::hardware::options::Target as TargetName;
use crate::hardware::unit::Unit;
use crate::measure::synth::{self, Exclusions, Family, Library, Results, Sweep, Target};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Cell library")]
pub(super) struct LibraryArgs {
    /// Map to this library's cells, and time with OpenSTA; repeat it for a library in several files
    #[arg(long, value_name = "FILE")]
    pub liberty: Vec<PathBuf>,
    /// Leave out the cells of these names, in which * is any text and ? any character
    #[arg(long, value_name = "CELL,..")]
    dont_use: Vec<String>,
    /// Allow isolation, level-shifter, delay, probe and other special-purpose cells
    #[arg(long)]
    use_special_cells: bool,
}

impl LibraryArgs {
    /// A list pasted from another flow has spaces between its names.
    fn exclusions(&self) -> Exclusions {
        let lists = self.dont_use.iter();
        let names = lists.flat_map(|list| list.split(|c: char| c == ',' || c.is_whitespace()));
        Exclusions {
            dont_use: names.filter(|name| !name.is_empty()).map(str::to_owned).collect(),
            keep_special: self.use_special_cells,
        }
    }

    /// The library that `--liberty` names, if any.
    fn given(&self) -> Result<Option<Library>> {
        if !self.liberty.is_empty() {
            return Library::read(&self.liberty, &self.exclusions()).map(Some);
        }
        if !self.dont_use.is_empty() || self.use_special_cells {
            refuse!(
                "--dont-use and --use-special-cells choose among a library's cells. Add --liberty FILE"
            );
        }
        Ok(None)
    }

    /// What units that are shaped for `name` are built from.
    pub fn target(&self, name: TargetName) -> Result<Target> {
        let family = match name {
            TargetName::Generic => {
                return Ok(self.given()?.map_or(Target::Generic, Target::Liberty));
            }
            TargetName::Ice40 => Family::Ice40,
            TargetName::Ecp5 => Family::Ecp5,
            TargetName::Xilinx => Family::Xilinx,
        };
        if !self.liberty.is_empty() || !self.dont_use.is_empty() || self.use_special_cells {
            refuse!(
                "an FPGA --target cannot be used with --liberty, or the flags that choose its cells. Give one or the other"
            );
        }
        Ok(Target::Fpga(family))
    }

    /// The library that `--liberty` names, or else the one at `path` from Debian's `package`.
    pub fn given_or(&self, path: &str, package: &str) -> Result<Library> {
        match self.liberty.is_empty() {
            true => Library::installed(path, package, &self.exclusions()),
            false => Library::read(&self.liberty, &self.exclusions()),
        }
    }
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

    /// Fails before the sweep if its results could not be written, or would replace an input.
    pub fn check<'a>(&self, inputs: impl Iterator<Item = &'a PathBuf> + Clone) -> Result<()> {
        if self.json && self.prints_csv() {
            refuse!("--json and --csv would share standard output. Write --csv FILE");
        }
        if self.html.is_some() && self.html.as_ref() == self.csv_file() {
            refuse!("--csv and --html name the same file. Give each its own");
        }
        let mut reports = self.html.iter().chain(self.csv_file());
        reports.try_for_each(|path| output::check_report_path(Some(path), inputs.clone()))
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
