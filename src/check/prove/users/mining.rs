//! Finds an invariant among the candidates that survive a simulation.
//!
//! A candidate says that a latch equals one of the `ghosts`, perhaps under a condition. Those that a
//! step does not keep are dropped until the rest are inductive, as in Flanagan and Leino's Houdini.

use std::collections::{BTreeSet, HashMap};

use super::gates::{Gates, Wire};
use super::ghosts::Ghosts;
use super::spliced::Spliced;
use crate::check::prove::aiger;
use crate::check::prove::random_runs::samples;
use crate::check::prove::solver::possible;
use crate::check::rtl::netlist::{Bit, Graph, Word, word};
use crate::common::error::Result;
use crate::common::tool::{Limits, WorkFolder};

/// Values are looked up by so many of their samples, and then compared in full.
const SAMPLES_HASHED: usize = 12;
/// A condition that holds more rarely in the simulation would make anything look true.
const FEWEST_CASES: u32 = 48;

/// Whether no bit of `spliced.broken` can ever be 1.
pub(super) fn holds(
    spliced: &mut Spliced,
    ghosts: &Ghosts,
    folder: &WorkFolder,
    limits: &Limits,
) -> Result<bool> {
    let facts = candidates(spliced, ghosts, limits);
    let step = Step::new(spliced, &facts);
    let mut kept: Vec<usize> = (0..facts.len()).collect();
    loop {
        // The rules are asked first, as it is soon clear if the candidates are too few.
        for is_step in [false, true] {
            let question = step.question(&kept, is_step);
            let Some(failed) = possible(&question, false, folder, limits)? else {
                return Ok(false);
            };
            match (is_step, failed.is_empty()) {
                (false, true) => {}
                (false, false) => return Ok(false),
                (true, true) => return Ok(true),
                (true, false) => {
                    let failed: BTreeSet<usize> = failed.into_iter().map(|at| kept[at]).collect();
                    kept.retain(|fact| !failed.contains(fact));
                }
            }
        }
    }
}

/// Two cycles in a row, from any state.
struct Step {
    gates: Gates,
    /// Each candidate in each of them.
    facts: [Word; 2],
    broken: Word,
    is_first_reset: Bit,
    /// What the harness itself ensures: that the watched set exists.
    is_possible: Bit,
}

impl Step {
    fn new(spliced: &mut Spliced, facts: &[Bit]) -> Self {
        let (unit, graph) = (spliced.shell.claim.unit, &mut spliced.gates.graph);
        let watched = spliced.signals.get("watched").cloned().unwrap_or_default();
        let is_absent = graph.less(&word(unit.sets() - 1, watched.len()), &watched, false);
        let is_first_reset = graph.and(spliced.reset, !spliced.was_reset);

        let mut gates = Gates::default();
        let mut state: Word = spliced.gates.next.iter().map(|_| gates.input()).collect();
        let [now, later] = [(); 2].map(|()| {
            let inputs: Word = (0..spliced.gates.inputs).map(|_| gates.input()).collect();
            let values = spliced.gates.graph.evaluate(&mut gates.graph, |_, wire| match wire {
                Wire::Input(at) => inputs[at],
                Wire::Latch(at) => state[at],
            });
            state = spliced.gates.next.iter().map(|&next| values.of(next)).collect();
            values
        });
        // ABC's search wants a latch.
        gates.latch();
        Self {
            gates,
            facts: [&now, &later].map(|values| facts.iter().map(|&it| values.of(it)).collect()),
            broken: spliced.broken.iter().map(|&it| now.of(it)).collect(),
            is_first_reset: now.of(is_first_reset),
            is_possible: !now.of(is_absent),
        }
    }

    /// An output for each rule that the `kept` facts leave open, or for each that a step may lose.
    fn question(&self, kept: &[usize], is_step: bool) -> aiger::Graph {
        let mut gates = self.gates.clone();
        let graph = &mut gates.graph;
        let [now, later] =
            self.facts.each_ref().map(|all| kept.iter().map(|&it| all[it]).collect::<Word>());
        let (mut given, mut goals) = (graph.all(&now), self.broken.clone());
        if is_step {
            let is_broken = graph.any(&goals);
            let goes_on = graph.and(given, !is_broken);
            (given, goals) =
                (graph.or(self.is_first_reset, goes_on), later.iter().map(|&it| !it).collect());
        }
        let given = graph.and(given, self.is_possible);
        let goals: Word = goals.into_iter().map(|goal| graph.and(given, goal)).collect();
        gates.to_aiger(&goals)
    }
}

/// The values of signals in 64 runs, over many cycles.
struct Traces(HashMap<Bit, Vec<u64>>);

impl Traces {
    fn record(spliced: &Spliced, signals: &[Bit], limits: &Limits) -> Self {
        let cycles = samples(&spliced.model(signals), &spliced.shell.claim, limits);
        let mut traces = HashMap::new();
        for (from_end, &signal) in signals.iter().rev().enumerate() {
            let trace: Vec<u64> =
                cycles.iter().map(|outputs| outputs[outputs.len() - 1 - from_end]).collect();
            traces.insert(!signal, trace.iter().map(|runs| !runs).collect());
            traces.insert(signal, trace);
        }
        Self(traces)
    }

    fn of(&self, signal: Bit) -> &[u64] {
        &self.0[&signal]
    }

    /// For each of `latches`, the first of `meanings` that it equals wherever `mask` is set.
    fn matches(&self, latches: &[Bit], meanings: &[Bit], mask: &[u64]) -> Vec<Option<Bit>> {
        let cycles: Vec<usize> = (0..mask.len()).filter(|&cycle| mask[cycle] != 0).collect();
        let hashed: Vec<usize> = cycles
            .iter()
            .rev()
            .copied()
            .step_by(cycles.len().div_ceil(SAMPLES_HASHED).max(1))
            .collect();
        let key = |signal: Bit| {
            let trace = self.of(signal);
            hashed.iter().fold(0_u64, |key, &at| {
                (key.rotate_left(7) ^ trace[at] & mask[at]).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            })
        };
        let mut alike = HashMap::<u64, Word>::new();
        meanings
            .iter()
            .flat_map(|&it| [it, !it])
            .for_each(|it| alike.entry(key(it)).or_default().push(it));
        let find = |&latch: &Bit| {
            let own = self.of(latch);
            let is_equal = |meaning: &Bit| {
                let other = self.of(*meaning);
                meaning.node() != latch.node()
                    && cycles.iter().all(|&at| (own[at] ^ other[at]) & mask[at] == 0)
            };
            alike.get(&key(latch))?.iter().copied().find(is_equal)
        };
        latches.iter().map(find).collect()
    }
}

fn candidates(spliced: &mut Spliced, ghosts: &Ghosts, limits: &Limits) -> Word {
    let latches: Word =
        (0..spliced.gates.next.len()).map(|it| spliced.gates.graph.leaf(Wire::Latch(it))).collect();
    let (ours, theirs) = latches.split_at(spliced.shell.model.graph.latch_count());
    let meanings = [&[Bit::ZERO], ours, &ghosts.meanings].concat();
    let is_defined = spliced.signals["is_defined"][0];
    let conditions =
        [&[Bit::ONE, is_defined], &ghosts.conditions[..], &ghosts.storage_conditions].concat();
    let traces = Traces::record(spliced, &[&meanings[..], theirs, &conditions].concat(), limits);
    let graph = &mut spliced.gates.graph;

    // The broadest conditions come first, and a narrower one counts only if none of those covers it.
    let cases =
        |condition: Bit| traces.of(condition).iter().map(|runs| runs.count_ones()).sum::<u32>();
    let mut conditions: Word =
        conditions.into_iter().collect::<BTreeSet<_>>().into_iter().collect();
    conditions.retain(|&condition| cases(condition) >= FEWEST_CASES);
    conditions.sort_by_cached_key(|&it| (std::cmp::Reverse(cases(it)), it != is_defined, it));
    let (mut facts, mut minds_use) = (ghosts.facts.clone(), false);
    for (subjects, meanings, is_ours) in
        [(ours, &meanings[..1], true), (theirs, &meanings[..], false)]
    {
        // Each latch, and the conditions under which it has a meaning so far.
        let mut open: Vec<(Bit, Word)> = subjects.iter().map(|&it| (it, Word::new())).collect();
        for &condition in &conditions {
            let is_of_order = ghosts.conditions.contains(&condition);
            if (is_ours && is_of_order) || open.is_empty() {
                continue;
            }
            let cases = traces.of(condition).iter().zip(traces.of(is_defined));
            let mask: Vec<u64> = cases.map(|(a, b)| a & b).collect();
            let covers =
                |broader: &Bit| mask.iter().zip(traces.of(*broader)).all(|(a, b)| a & !b == 0);
            let latches: Word = open.iter().map(|it| it.0).collect();
            for ((latch, known), meaning) in
                open.iter_mut().zip(traces.matches(&latches, meanings, &mask))
            {
                if let Some(meaning) = meaning.filter(|_| !known.iter().any(covers)) {
                    known.push(condition);
                    facts.push(equal_under(graph, condition, *latch, meaning));
                    minds_use |= is_of_order;
                }
            }
            open.retain(|(_, known)| !known.contains(&is_defined));
        }
    }
    facts.extend(ghosts.facts_of_unused.iter().filter(|_| minds_use));
    // After a breach of the inputs' limits, only what is said without that condition still holds.
    let guarded: Word = facts.iter().map(|&fact| graph.or(!is_defined, fact)).collect();
    let constants = traces.matches(&latches, &[Bit::ZERO], traces.of(Bit::ONE));
    let constants = latches
        .iter()
        .zip(constants)
        .filter_map(|(&latch, value)| Some(latch.inverted_if(value? == Bit::ZERO)));
    guarded
        .into_iter()
        .chain(constants)
        .chain([spliced.was_reset])
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect()
}

fn equal_under(graph: &mut Graph<Wire>, condition: Bit, latch: Bit, meaning: Bit) -> Bit {
    let differs = graph.xor(latch, meaning);
    !graph.and(condition, differs)
}
