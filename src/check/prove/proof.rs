//! Induction on the scheme's invariant comes first. A failed induction shows nothing by itself,
//! so the solver then works from the ports alone.

use std::time::{Duration, Instant};

use super::claim::Claim;
use super::counterexample::Counterexample;
use super::invariant;
use super::model::{Dialect, Model};
use super::solver::{Search, Solver};
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::{Limits, WorkFolder};
use crate::hardware::unit::Unit;

/// The ghost state grows with the square of the ways, and the model with all the state.
const MAX_WAYS: usize = 128;
const MAX_STATE_BITS: usize = 1 << 17;
/// A bound that no search reaches.
const ENDLESS: usize = 100_000;
const RANDOM_CYCLES: usize = 1000;
/// Most faults show within a few cycles, and a short search gives the shortest counterexample.
const FIRST_LOOK: Duration = Duration::from_secs(2);

/// Where the Verilog came from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Source<'a> {
    Generated,
    /// Said to be the unit's scheme, so that scheme's invariant is worth a try.
    Edited(&'a str),
    /// Only its ports are known.
    Foreign(&'a str),
    /// The generated unit's gates, with one changed.
    Mutant {
        netlist: &'a str,
        try_invariant: bool,
    },
}

/// How hard to try.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    pub time: Duration,
    /// Only search this many cycles after reset.
    pub depth: Option<usize>,
}

pub(crate) enum Outcome {
    /// For all time, by `method`, with this many covers reached.
    Proved {
        method: &'static str,
        covers: usize,
    },
    /// No rule is broken in this many cycles after reset; nothing is known of later ones.
    Bounded(usize),
    Failed(Counterexample),
    /// Nothing was decided, for this reason.
    Timeout(String),
}

impl Outcome {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Proved { .. } => "proved",
            Self::Bounded(_) => "bounded",
            Self::Failed(_) => "failed",
            Self::Timeout(_) => "timeout",
        }
    }
}

/// What a proof of `unit` shows, as a phrase, and the names of its rules.
pub(crate) fn describe(unit: &Unit) -> (String, Vec<&'static str>) {
    let claim = Claim::new(unit);
    (claim.text(), claim.rules)
}

/// Refuses a unit whose model would not fit in memory.
pub(crate) fn check_size(unit: &Unit) -> Result<()> {
    let bits = unit.state_bits() * unit.sets();
    if unit.ways() > MAX_WAYS || bits > MAX_STATE_BITS {
        refuse!(
            "{} has {} ways and {bits} bits of state, and `prove` takes at most {MAX_WAYS} and \
             {MAX_STATE_BITS}. Prove it with fewer --ways or --sets, and `lrugen verify` this size",
            unit.name(),
            unit.ways()
        );
    }
    Ok(())
}

/// Tries to prove `unit`. Verilog of the user's that cannot be modelled is an [`Error::Input`].
pub(crate) fn prove(
    unit: &Unit,
    source: Source,
    effort: Effort,
    folder: &WorkFolder,
) -> Result<Outcome> {
    let limits = Limits::within(effort.time);
    let model = model_of(unit, source, effort.depth.is_none(), folder, &limits);
    let model = match model {
        Err(Error::Timeout(_)) => {
            return Ok(Outcome::Timeout("Yosys had not built the model".into()));
        }
        built => built?,
    };
    let attempt =
        Attempt { claim: Claim::new(unit), solver: Solver { model: &model, folder }, limits };
    match effort.depth {
        Some(depth) => attempt.conclude(attempt.solver.search(depth + 1, &attempt.limits)?),
        None => attempt.for_all_time(),
    }
}

fn model_of(
    unit: &Unit,
    source: Source,
    for_all_time: bool,
    folder: &WorkFolder,
    limits: &Limits,
) -> Result<Model> {
    let invariant = for_all_time.then(|| invariant::of(unit));
    let invariant = invariant.as_deref();
    let ours = |verilog: &str, invariant| {
        Model::build(unit, verilog, Dialect::Ours, invariant, folder, limits).map_err(|error| {
            match error {
                Error::Input(why) => {
                    Error::Tool(format!("yosys cannot model {}: {why}", unit.name()))
                }
                other => other,
            }
        })
    };
    // Words such as `logic` and `bit` are free in Verilog-2005.
    let theirs = |verilog: &str, invariant| {
        let build = |dialect| Model::build(unit, verilog, dialect, invariant, folder, limits);
        build(Dialect::SystemVerilog).or_else(|error| match &error {
            Error::Input(why) if why.contains("syntax error") => {
                build(Dialect::Verilog).or(Err(error))
            }
            _ => Err(error),
        })
    };
    match source {
        Source::Generated => ours(&unit.verilog(), invariant),
        Source::Mutant { netlist, try_invariant } => {
            ours(netlist, invariant.filter(|_| try_invariant))
        }
        // An edit may have changed the state that the invariant speaks of.
        Source::Edited(verilog) => match theirs(verilog, invariant) {
            Err(Error::Input(_)) => theirs(verilog, None),
            built => built,
        },
        Source::Foreign(verilog) => theirs(verilog, None),
    }
}

struct Attempt<'a> {
    claim: Claim<'a>,
    solver: Solver<'a>,
    limits: Limits,
}

impl Attempt<'_> {
    fn for_all_time(&self) -> Result<Outcome> {
        let solver = &self.solver;
        if !solver.model.steps.is_empty() && solver.is_inductive(&self.share(0.9, Duration::MAX))? {
            return self.unless_vacuous("induction");
        }
        if let Some(inputs) = solver.stumble(RANDOM_CYCLES) {
            return match solver.search(inputs.len() - 1, &self.share(0.2, FIRST_LOOK))? {
                shorter @ Search::Found(_) => self.conclude(shorter),
                _ => self.conclude(Search::Found(inputs)),
            };
        }
        let first_look =
            solver.search(2 * self.claim.unit.ways() + 4, &self.share(0.2, FIRST_LOOK))?;
        let Search::NotWithin(looked) = first_look else { return self.conclude(first_look) };
        match solver.decide(&self.share(0.6, Duration::MAX))? {
            Search::NotWithin(_) => match solver.search(ENDLESS, &self.limits)? {
                Search::NotWithin(cycles) => self.conclude(Search::NotWithin(cycles.max(looked))),
                found => self.conclude(found),
            },
            decided => self.conclude(decided),
        }
    }

    fn conclude(&self, search: Search) -> Result<Outcome> {
        Ok(match search {
            Search::Never => self.unless_vacuous("pdr")?,
            // The first cycle is the reset.
            Search::NotWithin(0 | 1) => Outcome::Timeout("the solver had cleared no cycle".into()),
            Search::NotWithin(cycles) => Outcome::Bounded(cycles - 1),
            Search::Found(inputs) => {
                Outcome::Failed(Counterexample::replay(self.solver.model, &self.claim, &inputs)?)
            }
        })
    }

    /// A proof counts only once every cover has been reached.
    fn unless_vacuous(&self, method: &'static str) -> Result<Outcome> {
        let Claim { unit, covers, .. } = &self.claim;
        let cycles = unit.sets() + unit.ways() + 16;
        Ok(match self.solver.missed_covers(cycles, &self.limits)?.first() {
            None => Outcome::Proved { method, covers: covers.len() },
            Some(&missed) => Outcome::Timeout(format!(
                "the rules hold, but the cover `{}` was not reached",
                covers[missed]
            )),
        })
    }

    /// This fraction of the time that is left, and no more than `most`.
    fn share(&self, fraction: f64, most: Duration) -> Limits {
        let left = self.limits.deadline.map(|end| end.saturating_duration_since(Instant::now()));
        Limits::within(left.map_or(most, |left| left.mul_f64(fraction).min(most)))
    }
}
