//! A second opinion on a user's module, from a simulator that shows X.
//!
//! Verilator and Yosys each choose some value for an X, a clash of drivers or a select out of
//! range, and each may skip text by a macro of its own. So one of them alone can be misled.

use std::fmt;
use std::time::Duration;

use super::outcome::Outcome;
use super::plan;
use super::regression::check_all;
use super::settings::{Settings, Simulator};
use super::subject::Subject;
use crate::check::rtl::UserModule;
use crate::common::error::{Error, Result};
use crate::common::tool::Limits;

/// Icarus can loop for ever on SystemVerilog that it only half supports.
const LONGEST_IN_ICARUS: Duration = Duration::from_secs(300);

#[derive(Debug, Clone)]
pub(crate) enum CrossCheck {
    /// `caveat` says why the simulator was not Icarus.
    Agreed {
        simulator: Simulator,
        cycles: u64,
        caveat: Option<String>,
    },
    Failed {
        simulator: Simulator,
        outcome: Outcome,
    },
    NotRun(String),
}

impl fmt::Display for CrossCheck {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Agreed { simulator, cycles, caveat } => {
                write!(out, "cross-checked for {cycles} cycles in {simulator}")?;
                match caveat {
                    Some(why) => write!(out, ", but in no four-state simulator: {why}"),
                    None => out.write_str(", a four-state simulator"),
                }
            }
            Self::Failed { simulator, outcome } => write!(out, "fails in {simulator}: {outcome}"),
            Self::NotRun(why) => write!(out, "not cross-checked in a four-state simulator: {why}"),
        }
    }
}

/// A run of a user's module in another simulator than read it.
pub(crate) struct SecondRun {
    pub subject: Subject,
    pub settings: Settings,
    pub cycles: u64,
    pub outcome: Outcome,
}

/// Simulates `module` in Icarus, or else in Verilator.
pub(crate) fn cross_check(module: &UserModule, timeout: Duration) -> Result<CrossCheck> {
    let settings = Settings { timeout, jobs: 1, ..Settings::default() };
    let verdict = |run: SecondRun, caveat| match (run.settings.simulator, run.outcome) {
        (simulator, Outcome::Passed) => {
            CrossCheck::Agreed { simulator, cycles: run.cycles, caveat }
        }
        (simulator, outcome) => CrossCheck::Failed { simulator, outcome },
    };
    Ok(match run_again(module, Simulator::Icarus, &settings)? {
        Ok(run) => verdict(run, None),
        Err(why) => match run_again(module, Simulator::Verilator, &settings)? {
            Ok(run) => verdict(run, Some(why)),
            Err(too) => CrossCheck::NotRun(format!("{why}; and {too}")),
        },
    })
}

/// The inner error says why `simulator` gave no verdict: it is missing, say, or cannot read the text.
pub(crate) fn run_again(
    module: &UserModule,
    simulator: Simulator,
    first: &Settings,
) -> Result<Result<SecondRun, String>> {
    let cycles = plan::cross_check_cycles(&module.unit, simulator);
    let cycles = first.cycles.map_or(cycles, |asked| asked.min(cycles));
    let timeout = patience(simulator, first.timeout);
    let settings = Settings { simulator, cycles: Some(cycles), timeout, ..*first };
    in_other_simulator(module, &settings, |subject| {
        match check_all(std::slice::from_ref(&subject), &settings)?.remove(0).outcome {
            Outcome::TimedOut(_) => Err(Error::Timeout(format!("{simulator} ran out of time"))),
            outcome => Ok(SecondRun { subject, settings, cycles, outcome }),
        }
    })
}

pub(super) fn patience(simulator: Simulator, timeout: Duration) -> Duration {
    if simulator == Simulator::Icarus { timeout.min(LONGEST_IN_ICARUS) } else { timeout }
}

/// Has the simulator of `settings` read `module`, and then does `run`.
pub(super) fn in_other_simulator<T>(
    module: &UserModule,
    settings: &Settings,
    run: impl FnOnce(Subject) -> Result<T>,
) -> Result<Result<T, String>> {
    let simulator = settings.simulator;
    let first_line = |text: &str| text.lines().take(1).collect::<String>();
    let attempt = || {
        simulator.require()?;
        let module = module.read_again(simulator.reader(), &Limits::within(settings.timeout))?;
        let module = module.map_err(|complaint| {
            Error::Tool(format!("{simulator} cannot read it ({})", first_line(&complaint)))
        })?;
        run(Subject::users(&module))
    };
    match attempt() {
        Err(Error::Tool(why) | Error::Timeout(why)) => {
            Ok(Err(first_line(&why).trim_end_matches(':').to_owned()))
        }
        other => other.map(Ok),
    }
}
