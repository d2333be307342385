//! One netlist against the rules.

use std::time::Duration;

use super::following::follow;
use super::ghosts::Ghosts;
use super::mining;
use super::shell::Shell;
use super::spliced::Spliced;
use crate::check::prove::attempt::{Attempt, Effort, fits_whole, too_large_to_search};
use crate::check::prove::outcome::Outcome;
use crate::check::prove::random_runs::{CYCLES, stumble};
use crate::check::prove::solver::Search;
use crate::check::rtl::Cycle;
use crate::check::rtl::netlist::{Bit, Netlist, Player, known};
use crate::common::error::Result;
use crate::common::tool::WorkFolder;
use crate::hardware::unit::{Keeping, Unit};

/// Up to here a visit to every state is in reach, and keeps most of the time.
const FEW_WAYS: usize = 8;

/// The hardware of one reading.
pub(super) struct Hardware {
    /// Unless it is too large.
    pub whole: Option<Netlist>,
    /// With only the watched word of each array that has a word for each set.
    pub followed: Option<Netlist>,
}

impl Hardware {
    /// `netlist` is given the number of words of the arrays to follow, if any.
    pub fn new(unit: &Unit, netlist: impl Fn(Option<usize>) -> Result<Netlist>) -> Result<Self> {
        let whole = fits_whole(unit).then(|| netlist(None)).transpose()?;
        let followed = match (&whole, (unit.sets() > 1).then(|| netlist(Some(unit.sets())))) {
            (Some(whole), Some(Ok(one))) if one.registers.len() < whole.registers.len() => {
                Some(one)
            }
            (None, followed) => followed.transpose()?,
            _ => None,
        };
        Ok(Self { whole, followed })
    }

    pub fn largest(&self) -> &Netlist {
        self.whole.as_ref().or(self.followed.as_ref()).expect("one set always fits")
    }
}

/// What is to be shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Rules,
    NoUnknown,
}

pub(super) struct Prover<'a> {
    shell: &'a Shell<'a>,
    attempt: Attempt<'a>,
}

impl<'a> Prover<'a> {
    pub fn new(shell: &'a Shell, effort: Effort, folder: &'a WorkFolder) -> Self {
        Self { shell, attempt: Attempt::new(&shell.claim, effort, folder) }
    }

    pub fn decide(&self, hardware: &Hardware) -> Result<Outcome> {
        if self.attempt.depth.is_none()
            && let Some(proved) = self.prove(hardware, Goal::Rules)?
        {
            return Ok(proved);
        }
        let Some(whole) = &hardware.whole else { return Ok(too_large_to_search()) };
        let model = Spliced::new(self.shell, whole, self.plain_numbering()).model(&[]);
        self.attempt
            .folder
            .write("model.aig", model.graph.with_outputs(0..model.graph.output_count()))?;
        self.attempt.of_whole(&model)
    }

    /// Whether no output is X while a rule looks at it, given that the victim always exists.
    pub fn is_never_unknown(&self, hardware: &Hardware) -> Result<bool> {
        Ok(self.prove(hardware, Goal::NoUnknown)?.is_some())
    }

    /// Tries one set first. A failure there may not be a real one.
    fn prove(&self, hardware: &Hardware, goal: Goal) -> Result<Option<Outcome>> {
        let unit = self.shell.claim.unit;
        if let Some(followed) = &hardware.followed
            && let Some(proved) = self.prove_netlist(followed, goal, true)?
        {
            return Ok(Some(proved));
        }
        let Some(whole) = &hardware.whole else { return Ok(None) };
        let smallest = hardware.followed.as_ref().unwrap_or(whole).registers.len();
        let grouped = follow(whole, unit, &self.attempt.share(0.3, Duration::MAX));
        match grouped.filter(|grouped| grouped.registers.len() < smallest) {
            Some(grouped) => self.prove_netlist(&grouped, goal, true),
            None if hardware.followed.is_some() && goal == Goal::Rules => Ok(None),
            None => self.prove_netlist(whole, goal, false),
        }
    }

    fn prove_netlist(
        &self,
        netlist: &Netlist,
        goal: Goal,
        is_one_set: bool,
    ) -> Result<Option<Outcome>> {
        let (attempt, claim, unit) = (&self.attempt, &self.shell.claim, self.shell.claim.unit);
        let mut spliced = Spliced::new(self.shell, netlist, self.numbering(netlist));
        let mut ghosts = Ghosts::default();
        if goal == Goal::NoUnknown {
            ask_only_for_unknowns(&mut spliced);
        }
        let model = spliced.model(&[]);
        let proved = |method| match goal {
            Goal::Rules => attempt.unless_vacuous(&model, method).map(Some),
            Goal::NoUnknown => Ok(Some(Outcome::Proved { method, covers: 0, free_inputs: 0 })),
        };
        if spliced.broken.iter().all(|&it| it == Bit::ZERO) {
            return proved("induction");
        }
        if stumble(&model, claim, CYCLES, &attempt.share(0.2, Duration::MAX)).is_some() {
            return Ok(None);
        }
        ghosts.add_storage(&mut spliced);
        if goal == Goal::Rules {
            ghosts.add_orders(&mut spliced);
        }
        let share =
            if unit.ways() <= FEW_WAYS && unit.keeping() == Keeping::Register { 0.1 } else { 0.7 };
        if mining::holds(
            &mut spliced,
            &ghosts,
            attempt.folder,
            &attempt.share(share, Duration::MAX),
        )? {
            return proved("induction");
        }
        let is_last_chance = is_one_set || goal == Goal::NoUnknown;
        if is_last_chance
            && matches!(
                attempt.solver(&model).decide(&attempt.share(0.4, Duration::MAX))?,
                Search::Never
            )
        {
            return proved("pdr");
        }
        Ok(None)
    }

    fn plain_numbering(&self) -> Vec<usize> {
        (0..self.shell.claim.unit.ways()).collect()
    }

    /// The module's own order after reset, where the claim lets the ways be renamed to suit it.
    fn numbering(&self, netlist: &Netlist) -> Vec<usize> {
        let (claim, unit) = (&self.shell.claim, self.shell.claim.unit);
        let victim = netlist.outputs.iter().position(|output| output.name == "victim");
        let is_symmetric =
            claim.any_start && unit.scheme().is_exact() && !unit.options().empty_first;
        let Some(victim) = victim.filter(|_| is_symmetric) else { return self.plain_numbering() };
        let (mut player, is_one_hot) = (Player::new(netlist), unit.options().one_hot);
        let mut step = |is_reset: bool, touched: Option<usize>| {
            let (touch, way) = (touched.is_some(), touched.unwrap_or_default());
            let cycle = Cycle { rst: is_reset, touch, hit: true, way, set: 0 };
            let outputs = player.step(|name, bit| known(cycle.pin(unit, name, bit).into()));
            let ones = (0..).zip(&outputs[victim]).filter(|(_, lanes)| lanes[0] & 1 == 1);
            ones.map(|(bit, _): (usize, _)| if is_one_hot { bit } else { 1 << bit }).sum::<usize>()
        };
        step(true, None);
        for _ in 0..if unit.has_ready() { unit.sets() + 2 } else { 0 } {
            step(false, None);
        }
        let mut evict = |_| {
            let victim = step(false, None);
            step(false, Some(victim));
            victim
        };
        let order: Vec<usize> = (0..unit.ways()).map(&mut evict).collect();
        if (0..unit.ways()).all(|way| order.contains(&way)) {
            order
        } else {
            self.plain_numbering()
        }
    }
}

/// Makes an X the only fault, and excuses it once a victim has not existed.
fn ask_only_for_unknowns(spliced: &mut Spliced) {
    let rules = &spliced.shell.claim.rules;
    let exists = rules.iter().position(|&rule| rule == "victim_exists");
    let is_absent = exists.map_or(Bit::ZERO, |at| spliced.broken[at]);
    let is_excused = spliced.gates.latch();
    let stays_excused = spliced.gates.graph.or(is_excused, is_absent);
    spliced.gates.set_next(is_excused, stays_excused);
    spliced.broken.fill(Bit::ZERO);
    spliced.broken[0] = spliced.gates.graph.and(spliced.shows_unknown, !is_excused);
}
