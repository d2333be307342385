//! Random inputs after one reset, 64 runs at once. They reach covers, and deep faults that a solver
//! takes long to find.

use std::time::Instant;

use fastrand::Rng;

use super::claim::Claim;
use super::model::Model;
use super::simulation::Simulation;
use crate::common::tool::Limits;

/// After the wait for `ready`.
pub(super) const CYCLES: usize = 1000;
/// The cycles that are sampled: of that wait, and after it.
const SAMPLES: [usize; 2] = [128, 512];
/// In these runs no way is empty or locked after the first cycles.
const PLAIN_RUNS: u64 = 0xffff;

/// The indices of the covers that no run reaches.
pub(super) fn missed_covers(model: &Model, claim: &Claim, limits: &Limits) -> Vec<usize> {
    let mut missed: Vec<usize> = (0..claim.covers.len()).collect();
    for (_, outputs) in Runs::new(model, claim, CYCLES, limits) {
        missed.retain(|cover| outputs[model.covered.start + cover] == 0);
        if missed.is_empty() {
            break;
        }
    }
    missed
}

/// The inputs, cycle by cycle, of the first run to break a rule.
pub(super) fn stumble(
    model: &Model,
    claim: &Claim,
    cycles: usize,
    limits: &Limits,
) -> Option<Vec<Vec<bool>>> {
    let failing = |(cycle, (_, outputs)): (usize, (_, Vec<u64>))| {
        let runs = outputs[model.broken.clone()].iter().fold(0, |runs, rule| runs | rule);
        (runs != 0).then_some((cycle, runs.trailing_zeros()))
    };
    let (last, run) = Runs::new(model, claim, cycles, limits).enumerate().find_map(failing)?;
    // The inputs of every run would fill memory, so the same ones are drawn again.
    let again = Runs::new(model, claim, cycles, &Limits::default()).take(last + 1);
    Some(
        again.map(|(inputs, _)| inputs.iter().map(|word| word >> run & 1 == 1).collect()).collect(),
    )
}

/// The outputs in some cycles after the reset.
pub(super) fn samples(model: &Model, claim: &Claim, limits: &Limits) -> Vec<Vec<u64>> {
    let wait = wait(claim);
    let is_sampled = |cycle: usize| {
        cycle % wait.div_ceil(SAMPLES[0]).max(1) == 0 || cycle < 4 || cycle + 4 > wait
    };
    // Much is true only before every way is used, and a run soon leaves that behind.
    let life = Some(4 * claim.unit.ways() + 8).filter(|_| wait == 0);
    let runs = Runs { life, ..Runs::new(model, claim, SAMPLES[1], limits) }.enumerate().skip(1);
    runs.filter(|(cycle, _)| is_sampled(*cycle)).map(|(_, (_, outputs))| outputs).collect()
}

fn wait(claim: &Claim) -> usize {
    if claim.unit.clears_ram() { claim.unit.sets() } else { 0 }
}

/// Each cycle's inputs and outputs.
struct Runs<'a> {
    model: &'a Model,
    claim: &'a Claim<'a>,
    simulation: Simulation,
    random: Rng,
    cycle: usize,
    last_cycle: usize,
    /// If given, resets come this often, and most runs are busy with hits.
    life: Option<usize>,
    /// The set that each run watches, a word for each bit.
    watched: Vec<u64>,
    deadline: Option<Instant>,
}

impl<'a> Runs<'a> {
    fn new(model: &'a Model, claim: &'a Claim, cycles: usize, limits: &Limits) -> Self {
        let simulation = Simulation::new(model.graph.cone(model.steps.start));
        let (random, deadline) = (Rng::with_seed(0), limits.deadline);
        Self {
            model,
            claim,
            simulation,
            random,
            cycle: 0,
            last_cycle: wait(claim) + cycles,
            life: None,
            watched: Vec::new(),
            deadline,
        }
    }

    /// Each bit is set with a chance of one in two to the power of `rarity`.
    fn rare(&mut self, rarity: usize) -> u64 {
        (0..rarity).fold(u64::MAX, |word, _| word & self.random.u64(..))
    }

    /// Uniform inputs would seldom name the watched set, be one-hot, or leave the scheme a choice.
    fn draw(&mut self) -> Vec<u64> {
        let model = self.model;
        let count = model.graph.input_count();
        let mut inputs: Vec<u64> = (0..count).map(|_| self.random.u64(..)).collect();
        let reset = if self.cycle % self.life.unwrap_or(usize::MAX) == 0 { u64::MAX } else { 0 };
        if self.life.is_some() {
            let places = ["touch", "hit"].map(|name| model.inputs_behind(name)).concat();
            places.into_iter().for_each(|place| inputs[place] |= !PLAIN_RUNS << 8);
        }
        for (name, value) in [("rst", reset), ("rst_n", !reset)] {
            model.inputs_behind(name).iter().for_each(|&place| inputs[place] = value);
        }
        let sets = [model.inputs_behind("set_index"), model.inputs_behind("touch_set")].concat();
        for set in sets.chunks(self.watched.len().max(1)) {
            let aimed = !self.rare(2);
            for (&place, watched) in set.iter().zip(&self.watched) {
                inputs[place] = inputs[place] & !aimed | watched & aimed;
            }
        }
        for name in ["empty", "locked"] {
            let (some, all) = (self.rare(2), self.rare(5));
            let runs = if self.cycle < 4 { u64::MAX } else { !PLAIN_RUNS };
            let first = if name == "empty" && self.cycle < 4 { self.rare(1) } else { 0 };
            for place in model.inputs_behind(name) {
                inputs[place] = (inputs[place] & some | all | first) & runs;
            }
        }
        if self.claim.unit.options().one_hot {
            for way in model.inputs_behind("way").chunks(self.claim.unit.ways()) {
                way.iter().for_each(|&place| inputs[place] = 0);
                for run in 0..u64::BITS {
                    let place = way.get(self.random.usize(..=way.len()));
                    place.inspect(|&&place| inputs[place] |= 1 << run);
                }
            }
        }
        inputs
    }
}

impl Iterator for Runs<'_> {
    type Item = (Vec<u64>, Vec<u64>);

    fn next(&mut self) -> Option<Self::Item> {
        if self.cycle > self.last_cycle || self.deadline.is_some_and(|end| Instant::now() > end) {
            return None;
        }
        let inputs = self.draw();
        let outputs = self.simulation.step(&inputs);
        self.watched = outputs[self.model.outputs_of("watched")].to_vec();
        self.cycle += 1;
        Some((inputs, outputs))
    }
}
