//! One design against one claim, within a time limit.
//!
//! Induction on the scheme's invariant comes first. A failed induction shows nothing by itself,
//! so the solver then works from the ports alone.

use std::time::{Duration, Instant};

use super::claim::Claim;
use super::counterexample::Counterexample;
use super::design::Design;
use super::model::{Extent, Model};
use super::outcome::{Finding, Outcome};
use super::solver::{Search, Solver};
use super::{exhaustion, invariant, random_runs};
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::{Limits, WorkFolder};
use crate::hardware::unit::{Keeping, Unit};

/// The ghost state grows with the square of the ways, and a whole model with all the state.
const MAX_WAYS: usize = 128;
const MAX_STATE_BITS: usize = 1 << 17;
/// The covers lie beyond the wait for `ready`, which is played cycle by cycle.
const MAX_SETS_IN_RAM: usize = 1 << 16;
/// A bound that no search reaches.
const ENDLESS: usize = 100_000;
/// Most faults show within a few cycles, and a short search gives the shortest counterexample.
const FIRST_LOOK: Duration = Duration::from_secs(2);
/// A counter that wraps shows only in a long run.
const LONG_RUN: (usize, Duration) = (1 << 17, Duration::from_secs(20));

/// How hard to try.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    pub time: Duration,
    /// Only search this many cycles after reset.
    pub depth: Option<usize>,
}

/// Refuses a unit whose model would not fit in memory.
pub(crate) fn check_size(unit: &Unit) -> Result<()> {
    let fits = match unit.keeping() {
        Keeping::Ram => unit.sets() <= MAX_SETS_IN_RAM,
        _ => fits_whole(unit),
    };
    if unit.ways() > MAX_WAYS || !fits {
        refuse!(
            "{} is too large: `prove` takes at most {MAX_WAYS} ways, and {MAX_STATE_BITS} bits in \
             flip-flops or {MAX_SETS_IN_RAM} sets in RAM. Prove it with fewer --ways or --sets, and \
             `lrugen verify` this size",
            unit.name()
        );
    }
    Ok(())
}

pub(super) fn fits_whole(unit: &Unit) -> bool {
    unit.total_state_bits() <= MAX_STATE_BITS
}

pub(super) fn too_large_to_search() -> Outcome {
    Outcome::Timeout(format!(
        "a search for a fault takes at most {MAX_STATE_BITS} bits; give fewer --sets"
    ))
}

/// Tries to prove the Verilog that `lrugen` writes for `written`, at the size of `unit`. The two
/// differ only where `--parameters` lets one text serve both.
pub(crate) fn prove_generated(
    unit: &Unit,
    written: &Unit,
    from_any_state: bool,
    effort: Effort,
    folder: &WorkFolder,
) -> Result<Finding> {
    let mut design = Design::generated(unit, written, &Limits::within(effort.time))?;
    let claim = Claim::starting(unit, from_any_state || unit.never_clears());
    design.is_like_generated &= !claim.any_state;
    Ok(Finding::new(&claim, Attempt::new(&claim, effort, folder).run(&design)?))
}

pub(super) struct Attempt<'a> {
    pub claim: &'a Claim<'a>,
    pub depth: Option<usize>,
    pub folder: &'a WorkFolder,
    pub limits: Limits,
}

impl<'a> Attempt<'a> {
    pub fn new(claim: &'a Claim, effort: Effort, folder: &'a WorkFolder) -> Self {
        Self { claim, depth: effort.depth, folder, limits: Limits::within(effort.time) }
    }

    pub fn run(&self, design: &Design) -> Result<Outcome> {
        match self.decide(design) {
            Err(Error::Timeout(_)) => Ok(Outcome::Timeout("Yosys had not built the model".into())),
            decided => decided,
        }
    }

    /// A proof by the invariant of the design's scheme, if that works.
    pub fn by_invariant(&self, design: &Design) -> Result<Option<Outcome>> {
        let Some(invariant) = invariant::of(design).filter(|_| self.depth.is_none()) else {
            return Ok(None);
        };
        let extent =
            if self.claim.unit.keeping() == Keeping::Ram { Extent::OneSet } else { Extent::Whole };
        match self.model(design, extent, Some(&invariant)) {
            Ok(model) if self.is_inductive(&model)? => {
                self.unless_vacuous(&model, "induction").map(Some)
            }
            // An edit may have changed the state that the invariant speaks of.
            _ => Ok(None),
        }
    }

    fn decide(&self, design: &Design) -> Result<Outcome> {
        let mut invariant = invariant::of(design).filter(|_| self.depth.is_none());
        if self.claim.unit.keeping() == Keeping::Ram && self.depth.is_none() {
            let model = self.model(design, Extent::OneSet, invariant.take().as_deref())?;
            if let Some(method) = self.holds_for_one_set(&model)? {
                return self.unless_vacuous(&model, method);
            }
        }
        if !fits_whole(self.claim.unit) {
            return Ok(too_large_to_search());
        }
        self.of_whole(&self.model(design, Extent::Whole, invariant.as_deref())?)
    }

    pub fn of_whole(&self, model: &Model) -> Result<Outcome> {
        match self.depth {
            Some(depth) => {
                self.conclude(model, self.solver(model).search(depth + 1, &self.limits)?)
            }
            None => self.for_all_time(model),
        }
    }

    fn model(&self, design: &Design, extent: Extent, invariant: Option<&str>) -> Result<Model> {
        Model::build(design, self.claim, extent, invariant, self.folder, &self.limits)
    }

    pub fn solver<'m>(&'m self, model: &'m Model) -> Solver<'m> {
        Solver { model, folder: self.folder }
    }

    /// A solver that is stuck on one form of the graph often has no trouble with the other.
    fn is_inductive(&self, model: &Model) -> Result<bool> {
        if model.steps.is_empty() {
            return Ok(false);
        }
        let mut left = self.time_left().mul_f64(0.9);
        let unit = self.claim.unit;
        let is_erratic = unit.scheme().invariant(unit.shape()).is_erratic;
        let mut turn = if is_erratic { FIRST_LOOK } else { left.mul_f64(0.8) };
        for balanced in [false, true].into_iter().cycle() {
            let verdict =
                self.solver(model).is_inductive(balanced, &Limits::within(turn.min(left)))?;
            if verdict.is_some() || turn >= left {
                return Ok(verdict == Some(true));
            }
            (left, turn) = (left - turn, turn.mul_f64(1.5));
        }
        Ok(false)
    }

    /// The method that proves the rules, if one does. A failure here may not be a real one.
    fn holds_for_one_set(&self, model: &Model) -> Result<Option<&'static str>> {
        if self.is_inductive(model)? {
            return Ok(Some("induction"));
        }
        let limits = self.share(0.4, Duration::MAX);
        let holds = random_runs::stumble(model, self.claim, random_runs::CYCLES, &limits).is_none()
            && matches!(self.solver(model).decide(&limits)?, Search::Never);
        Ok(holds.then_some("pdr"))
    }

    fn for_all_time(&self, model: &Model) -> Result<Outcome> {
        if self.is_inductive(model)? {
            return self.unless_vacuous(model, "induction");
        }
        let solver = self.solver(model);
        let limits = self.share(0.5, Duration::MAX);
        if let Some(inputs) = random_runs::stumble(model, self.claim, random_runs::CYCLES, &limits)
        {
            return match solver.search(inputs.len() - 1, &self.share(0.2, FIRST_LOOK))? {
                shorter @ Search::Found(_) => self.conclude(model, shorter),
                _ => self.conclude(model, Search::Found(inputs)),
            };
        }
        let first_look =
            solver.search(2 * self.claim.unit.ways() + 4, &self.share(0.2, FIRST_LOOK))?;
        let Search::NotWithin(looked) = first_look else { return self.conclude(model, first_look) };
        if let decided @ (Search::Never | Search::Found(_)) =
            solver.decide(&self.share(0.2, FIRST_LOOK))?
        {
            return self.conclude(model, decided);
        }
        let limits = self.share(0.1, LONG_RUN.1);
        if let Some(inputs) = random_runs::stumble(model, self.claim, LONG_RUN.0, &limits) {
            return self.conclude(model, Search::Found(inputs));
        }
        if exhaustion::holds(model, self.claim, &self.share(0.4, Duration::MAX)) {
            return self.unless_vacuous(model, "exhaustion");
        }
        let search = match solver.decide(&self.share(0.6, Duration::MAX))? {
            Search::NotWithin(_) => match solver.search(ENDLESS, &self.limits)? {
                Search::NotWithin(cycles) => Search::NotWithin(cycles.max(looked)),
                found => found,
            },
            decided => decided,
        };
        self.conclude(model, search)
    }

    fn conclude(&self, model: &Model, search: Search) -> Result<Outcome> {
        Ok(match search {
            Search::Never => self.unless_vacuous(model, "pdr")?,
            // The first cycle is the reset.
            Search::NotWithin(0 | 1) => Outcome::Timeout("the solver had cleared no cycle".into()),
            Search::NotWithin(cycles) => Outcome::Bounded(cycles - 1),
            Search::Found(inputs) => {
                Outcome::Failed(Counterexample::replay(model, self.claim, &inputs)?)
            }
        })
    }

    /// A proof counts only if every input is free, and every cover is reached.
    pub fn unless_vacuous(&self, model: &Model, method: &'static str) -> Result<Outcome> {
        let Claim { unit, covers, .. } = self.claim;
        let free_inputs = model.free_input_bits(self.claim)?;
        let cycles = unit.sets() + unit.ways() + 16;
        for cover in random_runs::missed_covers(model, self.claim, &self.limits) {
            if !self.solver(model).reaches(cover, cycles, &self.limits)? {
                let cover = covers[cover];
                let why = format!("the rules hold, but the cover `{cover}` was not reached");
                return Ok(Outcome::Timeout(why));
            }
        }
        Ok(Outcome::Proved { method, covers: covers.len(), free_inputs })
    }

    /// This fraction of the time that is left, and no more than `most`.
    pub fn share(&self, fraction: f64, most: Duration) -> Limits {
        Limits::within(self.time_left().mul_f64(fraction).min(most))
    }

    fn time_left(&self) -> Duration {
        self.limits
            .deadline
            .map_or(Duration::ZERO, |end| end.saturating_duration_since(Instant::now()))
    }
}
