//! `lrugen prove`.

mod mutants;
mod rows;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::options::{ANY_EXACT, ManyUnits};
use super::values::parse_jobs;
use super::verdict::Verdict;
use crate::check::prove::{self, Effort};
use crate::check::rtl::{Reader, RtlArgs, stand_in};
use crate::check::verify::{self, Settings};
use crate::common::error::{Error, Result, refuse};
use crate::common::report;
use crate::common::tool::{ABC, Limits, VERILATOR, WorkFolder, YOSYS};
use crate::common::{jobs, output};
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::{Storage, Unit};
use rows::Row;

const DEFAULT_WAYS: [usize; 2] = [4, 8];

const EXAMPLES: &str = "Examples:
  lrugen prove --scheme systolic --ways 2..8,16
  lrugen prove --scheme counter --ways 4 --sets 4 --storage ram --lock
  lrugen prove --rtl my_lru.v --ways 4
  lrugen prove --rtl plru.sv -G WAYS=8 --port 'rst=!rst_ni' --scheme tree-plru --ways 8
  lrugen prove --scheme triangular --ways 4 --recovery
  lrugen prove --scheme counter --ways 8 --mutants 50
  lrugen prove --scheme stack --ways 8 --sva > lru_stack_8_assertions.sv

Without --scheme it takes every scheme, and without --ways it takes 4 and 8.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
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
    /// Prove that the scheme recovers: start in any state, with no reset
    #[arg(long, conflicts_with_all = ["rtl", "sva", "mutants", "sets", "storage", "lazy_reset"])]
    recovery: bool,
    /// Plant this many faults in each unit's netlist, and check that `verify` and `prove` catch each
    #[arg(long, value_name = "COUNT", conflicts_with_all = ["rtl", "depth", "keep", "sva"])]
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
    #[command(flatten)]
    rtl: RtlArgs,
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
    YOSYS.require()?;
    ABC.require()?;

    let jobs = args.jobs.unwrap_or_else(jobs::default_count);
    if let Some(count) = args.mutants {
        let settings = Settings { seed: args.seed, jobs, ..Settings::default() };
        return mutants::run(&units, count.into(), args.effort(), &settings, args.json);
    }
    let progress = jobs::progress(units.len(), "proving");
    let rows = jobs::run_all(&units, jobs, |unit| {
        let row = args.prove(unit, written_for(unit, &units));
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

/// With `--parameters`, a scheme's text is written once, for its first size, and overridden.
fn written_for<'a>(unit: &'a Unit, units: &'a [Unit]) -> &'a Unit {
    let first = units.iter().find(|other| other.scheme() == unit.scheme());
    first.filter(|_| unit.options().parameters).unwrap_or(unit)
}

impl Args {
    /// Whether the module is the user's own design, of no scheme of ours.
    fn is_foreign(&self) -> bool {
        (self.rtl.is_given() || self.sva) && self.units.names_no_circuit()
    }

    fn effort(&self) -> Effort {
        Effort {
            time: Duration::from_secs(self.timeout.into()),
            depth: self.depth.map(usize::from),
        }
    }

    fn units(&self) -> Result<Vec<Unit>> {
        let options = &self.units.options;
        if self.rtl.is_given() {
            if options.has_clock_gates() || options.storage == Storage::Macro {
                refuse!(
                    "prove --rtl takes a module with one clock and its own storage. Leave out \
                     --clock-gates and --storage macro, or use `lrugen verify`"
                );
            }
            return self.units.of_users_module_at_each_size();
        }
        if self.is_foreign() && options.name.is_none() {
            refuse!("give the module's --name, or the --scheme that it was generated from");
        }
        let schemes = Scheme::all().filter(|scheme| self.mutants.is_none() || scheme.is_exact());
        let schemes = schemes.filter(|scheme| !self.recovery || scheme.recovers());
        let units = match &self.units.ways {
            Some(sizes) if self.is_foreign() => {
                sizes.0.iter().map(|&ways| stand_in(ways, options)).collect::<Result<_>>()?
            }
            _ => self.units.units(schemes, &DEFAULT_WAYS)?,
        };
        let is_one_text = options.parameters && self.units.scheme.len() == 1;
        if units.len() > 1 && (self.sva || (options.name.is_some() && !is_one_text)) {
            refuse!(
                "--sva and --name are for one module. Give one --scheme and one size of --ways"
            );
        }
        Ok(units)
    }

    fn prove(&self, unit: &Unit, written: &Unit) -> Result<Row> {
        let (started, effort) = (Instant::now(), self.effort());
        // Without Verilator a fault can still be found, though nothing is proved.
        let reader = || if VERILATOR.require().is_ok() { Reader::Tree } else { Reader::Yosys };
        let read = || {
            self.rtl.read(unit, &self.units.options.port, reader(), &Limits::within(effort.time))
        };
        let module = self.rtl.is_given().then(read).transpose()?;
        let unit = module.as_ref().map_or(unit, |module| &module.unit);
        let label = self.label(unit);
        let folder = match &self.keep {
            Some(parent) => WorkFolder::kept(&parent.join(&label))?,
            None => WorkFolder::temporary()?,
        };
        let finding = match &module {
            None => prove::prove_generated(unit, written, self.recovery, effort, &folder)?,
            Some(module) => match prove::prove_users(module, !self.is_foreign(), effort, &folder) {
                Err(Error::Input(why)) => {
                    refuse!("cannot prove `{}` in {}: {why}", unit.name(), self.rtl.paths())
                }
                found => found?,
            },
        };
        let scheme = if self.is_foreign() { ANY_EXACT } else { unit.scheme().name() };
        let waveform = self.waveforms.join(format!("{label}.counterexample.vcd"));
        Ok(Row::new(scheme, unit, finding, started.elapsed(), &waveform))
    }

    /// The name of a unit's files. A module with parameters has one name at every size.
    fn label(&self, unit: &Unit) -> String {
        let has_sizes = self.units.ways.as_ref().is_none_or(|sizes| sizes.0.len() > 1);
        match unit.options().parameters && has_sizes {
            true => format!("{}.{}_ways", unit.name(), unit.ways()),
            false => unit.name().to_owned(),
        }
    }
}
