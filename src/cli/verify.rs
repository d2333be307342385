//! `lrugen verify`.

mod rows;

use std::path::PathBuf;
use std::time::Duration;

use clap::value_parser;

use super::options::{ANY_EXACT, ManyUnits};
use super::values::parse_jobs;
use super::verdict::Verdict;
use crate::check::rtl::{RtlArgs, UserModule};
use crate::check::verify::{
    self, Checked, CrossCheck, Outcome, SecondRun, Settings, Simulator, Subject,
};
use crate::common::error::{Error, Result, refuse};
use crate::common::report::{print_json, shell_words};
use crate::common::tool::Limits;
use crate::common::{jobs, output};
use crate::hardware::options::Language;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::{Options, Unit};
use rows::Row;

/// Each waveform takes a build of its own.
const MAX_WAVEFORMS: usize = 4;

const EXAMPLES: &str = "Examples:
  lrugen verify --scheme systolic --ways 32
  lrugen verify --scheme counter,stack --ways 2..8 --sets 64 --storage ram --lock
  lrugen verify --scheme tree-plru --ways 6 --simulator icarus
  lrugen verify --scheme stack --ways 8,1..16 --parameters --reset async-low
  lrugen verify --scheme merge-tree --ways 8 --sets 64 --language vhdl
  lrugen verify --rtl my_lru.sv --name my_lru --ways 8
  lrugen verify --rtl pkg.sv lru.sv -G WAYS=8 --port 'rst=!rst_ni' --ways 8 --any-start
  lrugen verify                        the whole regression, in a few minutes";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The simulator [default: verilator, or ghdl with --language vhdl]
    #[arg(long, value_enum)]
    simulator: Option<Simulator>,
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
    /// Do not also run your module in Icarus, to find X, after it passes in Verilator
    #[arg(long, requires = "rtl")]
    no_cross_check: bool,
    /// Print one JSON array of rows
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    units: ManyUnits,
    #[command(flatten)]
    rtl: RtlArgs,
}

/// One subject's last simulation.
struct Trial {
    subject: Subject,
    settings: Settings,
    checked: Checked,
    cross_check: Option<String>,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let settings = Settings {
        simulator: args.simulator()?,
        cycles: args.cycles,
        seed: args.seed,
        jobs: args.jobs.unwrap_or_else(jobs::default_count),
        timeout: Duration::from_secs(args.timeout),
    };
    let (modules, subjects): (_, Vec<Subject>) = if args.rtl.is_given() {
        let modules = args.users_modules(&settings)?;
        let subjects = modules.iter().map(Subject::users).collect();
        (modules, subjects)
    } else {
        (Vec::new(), Subject::each_generated(&args.generated_units()?))
    };
    let results = verify::check_all(&subjects, &settings)?;

    let (mut rows, mut failures) = (Vec::new(), Vec::new());
    for (at, (subject, checked)) in subjects.into_iter().zip(results).enumerate() {
        let mut trial = Trial { subject, settings, checked, cross_check: None };
        if let Some(module) = modules.get(at).filter(|_| !args.no_cross_check) {
            trial = trial.cross_checked(module)?;
        }
        let scheme =
            if args.is_any_exact() { ANY_EXACT } else { trial.subject.unit.scheme().name() };
        let mut row = Row::new(scheme, &trial.subject, &trial.settings, &trial.checked);
        if !trial.checked.passed() {
            failures.push(args.describe_failure(&trial, &mut row, failures.len() < MAX_WAVEFORMS));
        }
        row.cross_check = trial.cross_check;
        rows.push(row);
    }
    if args.json {
        print_json(&rows)?;
    } else {
        output::print(&rows::summary(&rows))?;
    }
    if failures.is_empty() && modules.iter().any(UserModule::differs_in_synthesis) {
        output::note(
            "note: synthesis reads other text than this. Add -D SYNTHESIS to check that too",
        );
    }
    failures.iter().for_each(|failure| output::note(&format!("\n{failure}")));
    Ok(if failures.is_empty() { Verdict::Passed } else { Verdict::Failed })
}

impl Trial {
    /// Verilator has no X, so what it passes goes through Icarus too, whose failure then stands.
    fn cross_checked(self, module: &UserModule) -> Result<Self> {
        if self.settings.simulator != Simulator::Verilator || !self.checked.passed() {
            return Ok(self);
        }
        let simulator = Simulator::Icarus;
        let cross_check = match verify::run_again(module, simulator, &self.settings)? {
            Err(why) => CrossCheck::NotRun(why),
            Ok(SecondRun { cycles, outcome: Outcome::Passed, .. }) => {
                CrossCheck::Agreed { simulator, cycles, caveat: None }
            }
            Ok(SecondRun { subject, settings, cycles, outcome }) => {
                let note = "passed in verilator, which has no X, but not in icarus".to_owned();
                let checked = Checked { cycles, outcome };
                return Ok(Self { subject, settings, checked, cross_check: Some(note) });
            }
        };
        Ok(Self { cross_check: Some(cross_check.to_string()), ..self })
    }
}

impl Args {
    fn simulator(&self) -> Result<Simulator> {
        let language = self.units.options.language.filter(|_| !self.rtl.is_given());
        match (self.simulator, language) {
            (Some(Simulator::Ghdl), _) if self.rtl.is_given() => refuse!(
                "--rtl turns VHDL into Verilog with GHDL, and simulates that. Leave out --simulator ghdl"
            ),
            (None | Some(Simulator::Ghdl), Some(Language::Vhdl)) => Ok(Simulator::Ghdl),
            (Some(simulator), Some(language))
                if simulator == Simulator::Ghdl || language == Language::Vhdl =>
            {
                refuse!("{simulator} does not simulate {language}. Leave out --simulator")
            }
            (simulator, _) => Ok(simulator.unwrap_or_default()),
        }
    }

    fn generated_units(&self) -> Result<Vec<Unit>> {
        let mut asked = self.units.clone();
        if self.simulator == Some(Simulator::Ghdl) {
            asked.options.language = Some(Language::Vhdl);
        }
        let plain = Options { language: asked.options.language, ..Options::default() };
        let mut units = asked.units(Scheme::all(), &verify::DEFAULT_WAYS)?;
        if asked.scheme.is_empty() && asked.ways.is_none() && asked.options == plain {
            units.extend(verify::option_regression(plain.language)?);
            units.sort_by_key(Unit::scheme);
        }
        Ok(units)
    }

    fn is_any_exact(&self) -> bool {
        self.rtl.is_given() && self.units.names_no_circuit()
    }

    fn users_modules(&self, settings: &Settings) -> Result<Vec<UserModule>> {
        let units = self.units.of_users_module_at_each_size()?;
        let read = |unit| {
            self.rtl.read(
                unit,
                &self.units.options.port,
                settings.simulator.reader(),
                &Limits::within(settings.timeout),
            )
        };
        // A broken simulator would otherwise pass for one that rejects the file.
        let modules = units.iter().map(read).collect();
        settings.simulator.require().and(modules)
    }

    /// The text for a person. The waveform and the command that repeats it also go into `row`.
    fn describe_failure(&self, trial: &Trial, row: &mut Row, with_waveform: bool) -> String {
        let mut text = format!("{}: {}", row.module, trial.checked.outcome);
        if let Outcome::Mismatch(mismatch) = &trial.checked.outcome {
            let saved = match with_waveform {
                true => verify::waveform(&trial.subject, mismatch, &trial.settings)
                    .and_then(|vcd| self.save_waveform(row, &vcd))
                    .map_err(|cause| format!("none, as {cause}")),
                false => Err("the next command writes it".to_owned()),
            };
            text += &format!("\n  waveform:      {}", saved.as_ref().unwrap_or_else(|why| why));
            row.waveform = saved.ok();
        }
        format!("{text}\n  to repeat it:  {}", row.repeat.insert(self.repeat_command(trial)))
    }

    fn save_waveform(&self, row: &Row, vcd: &str) -> Result<String> {
        std::fs::create_dir_all(&self.waveforms).map_err(|cause| {
            Error::file("make the folder", &self.waveforms, format!("{cause}. Give --waveforms"))
        })?;
        // One name may serve many units.
        let options = &self.units.options;
        let shared_name =
            if self.rtl.is_given() { options.parameters } else { options.name.is_some() };
        let suffix =
            if shared_name { format!("_{}_{}", row.scheme, row.ways) } else { String::new() };
        let path = self.waveforms.join(format!("{}{suffix}.vcd", row.module));
        output::write_file(&path, vcd).map(|()| path.display().to_string())
    }

    fn repeat_command(&self, trial: &Trial) -> String {
        let (Settings { simulator, seed, .. }, cycles) = (trial.settings, trial.checked.cycles);
        let Subject { unit, written_ways, .. } = &trial.subject;
        let sizes = format!("{written_ways},{}", unit.ways());
        let is_overridden = *written_ways != unit.ways();
        let mut unit = unit.arguments();
        if let Some(at) = unit.iter().position(|word| is_overridden && word == "--ways") {
            unit[at + 1] = sizes;
        }
        let mut words = vec!["lrugen".to_owned(), "verify".to_owned()];
        words.extend(unit.into_iter().skip(if self.is_any_exact() { 2 } else { 0 }));
        words.extend(self.rtl.arguments(if self.rtl.is_given() {
            &self.units.options.port
        } else {
            &[]
        }));
        let tools = simulator.tools().iter();
        words.extend(
            tools.filter_map(|tool| Some(format!("--{}={}", tool.flag, tool.choice()?.display()))),
        );
        format!("{} --simulator {simulator} --seed {seed} --cycles {cycles}", shell_words(words))
    }
}
