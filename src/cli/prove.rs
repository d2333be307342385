//! `lrugen prove`.

mod mutants;
mod rows;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::options::{ANY_EXACT, ManyUnits};
use super::values::parse_jobs;
use super::verdict::Verdict;
use crate::check::prove::{self, Effort, Source};
use crate::check::verify::{self, Settings, UserRtl};
use crate::common::error::{Error, Result, refuse};
use crate::common::report;
use crate::common::tool::{ABC, WorkFolder, YOSYS};
use crate::common::{jobs, output};
use crate::hardware::builder::UnitBuilder;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::{Storage, Unit};
use rows::Row;

const DEFAULT_WAYS: [usize; 2] = [4, 8];
/// Stands in for a user's own design: it is exact, and has every option.
const STAND_IN: &str = "triangular";

const EXAMPLES: &str = "Examples:
  lrugen prove --scheme systolic --ways 2..8,16
  lrugen prove --scheme counter --ways 4 --sets 4 --storage ram --lock
  lrugen prove --rtl my_lru.v --name my_lru --ways 4
  lrugen prove --scheme counter --ways 8 --mutants 50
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
    /// Plant this many faults in each exact unit's netlist, and check that `verify` and `prove` catch each
    #[arg(long, value_name = "COUNT", conflicts_with_all = ["rtl", "depth", "keep", "sva", "sets"])]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    mutants: Option<u16>,
    /// Chooses the mutants and their traffic
    #[arg(long, default_value_t = verify::DEFAULT_SEED, requires = "mutants")]
    seed: u64,
    /// Units to prove at once [default: one for each core]
    #[arg(short, long, value_name = "COUNT", value_parser = parse_jobs)]
    jobs: Option<usize>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    units: ManyUnits,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let mut units = args.units()?;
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
    let rtl = args.rtl.as_deref().map(UserRtl::read).transpose()?;
    if let (Some(rtl), Some(path), [unit]) = (&rtl, &args.rtl, &mut units[..]) {
        let renamed = UnitBuilder::new(unit.scheme(), unit.ways(), unit.options().clone());
        *unit = renamed.name(module_name(rtl, path, unit)?).build()?;
    }
    let source = match rtl.as_ref().map(UserRtl::text) {
        None => Source::Generated,
        Some(verilog) if args.is_foreign() => Source::Foreign(verilog),
        Some(verilog) => Source::Edited(verilog),
    };
    YOSYS.locate()?;
    ABC.locate()?;

    let jobs = args.jobs.unwrap_or_else(jobs::default_count);
    if let Some(count) = args.mutants {
        let settings = Settings { seed: args.seed, jobs, ..Settings::default() };
        return mutants::run(&units, count.into(), args.effort(), &settings, args.json);
    }
    let progress = jobs::progress(units.len(), "proving");
    let rows = jobs::run_all(&units, jobs, |unit| {
        let row = args.prove(unit, source);
        progress.inc(1);
        row
    })?;
    drop(progress);
    let rows = rows.into_iter().collect::<Result<Vec<Row>>>()?;
    if args.json {
        report::print_json(&rows)?;
    } else {
        output::print(&rows::text(&rows))?;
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
        (self.rtl.is_some() || self.sva) && self.units.names_no_circuit()
    }

    fn effort(&self) -> Effort {
        Effort {
            time: Duration::from_secs(self.timeout.into()),
            depth: self.depth.map(usize::from),
        }
    }

    fn units(&self) -> Result<Vec<Unit>> {
        let options = &self.units.options;
        if self.sva && self.is_foreign() && options.name.is_none() {
            refuse!("give the module's --name, or the --scheme that it was generated from");
        }
        if self.is_foreign() && options.storage == Storage::None {
            refuse!(
                "with --storage none the width of `state` follows from the scheme. Add --scheme"
            );
        }
        let schemes = Scheme::all().filter(|scheme| self.mutants.is_none() || scheme.is_exact());
        let units = match &self.units.ways {
            Some(sizes) if self.is_foreign() => {
                let stand_in =
                    |&ways| UnitBuilder::new(STAND_IN.parse()?, ways, options.clone()).build();
                sizes.0.iter().map(stand_in).collect::<Result<_>>()?
            }
            _ => self.units.units(schemes, &DEFAULT_WAYS)?,
        };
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
        if let Some(path) = &self.rtl {
            folder.link_includes(path)?;
        }
        let outcome = match (prove::prove(unit, source, self.effort(), &folder), &self.rtl) {
            (Err(Error::Input(why)), Some(path)) => return Err(unusable(unit, path, &why)),
            (outcome, _) => outcome?,
        };
        let scheme = if self.is_foreign() { ANY_EXACT } else { unit.scheme().name() };
        Ok(Row::new(scheme, unit, outcome, started.elapsed(), &self.waveforms))
    }
}

/// The module to check: the one named, or else the file's only one, or else the generated name.
fn module_name<'a>(rtl: &'a UserRtl, path: &Path, unit: &'a Unit) -> Result<&'a str> {
    let (path, modules) = (path.display(), rtl.modules());
    match modules[..] {
        [] if unit.options().name.is_some() => Ok(unit.name()),
        [] => refuse!("found no module in {path}. Check the file, or give --name"),
        [only] if unit.options().name.is_none() => Ok(only),
        _ if modules.contains(&unit.name()) => Ok(unit.name()),
        _ => refuse!(
            "{path} has no module `{}`. Give --name one of: {}",
            unit.name(),
            modules.join(", ")
        ),
    }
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
