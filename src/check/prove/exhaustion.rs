//! A proof by visiting every state that follows a reset. True LRU has only N! of them, yet a solver
//! is slow to see why most designs keep the order.
//!
//! The unit's inputs take each value in turn. All else that is free, such as the state at power-up,
//! is a third value, "either". So a state here may stand for many, and a doubt is not a failure.

use std::collections::HashSet;
use std::time::Instant;

use super::aiger::Cone;
use super::claim::Claim;
use super::model::Model;
use crate::common::tool::Limits;

const MAX_INPUT_BITS: usize = 16;
/// For the states that have been seen.
const MAX_BYTES: usize = 1 << 28;
const OVERHEAD_BYTES: usize = 80;

/// The runs in which a signal may be 1, and those in which it may be 0.
type Value = [u64; 2];
const ZERO: Value = [0, u64::MAX];
const ONE: Value = [u64::MAX, 0];
const EITHER: Value = [u64::MAX; 2];

/// Two bits for each latch, as in a [`Value`].
type State = Vec<u8>;
/// Up to 64 cases of the inputs, as the value of each input's node.
type Batch = Vec<(usize, Value)>;

/// Whether no rule can break. A later reset needs no visit, as the first starts from any state.
pub(super) fn holds(model: &Model, claim: &Claim, limits: &Limits) -> bool {
    let is_suited = !claim.holds_during_reset && claim.unit.sets() == 1;
    let Some(batches) = is_suited.then(|| batches(model, claim)).flatten() else { return false };
    let (reset, asserted, released) =
        if claim.has_port("rst_n") { ("rst_n", ZERO, ONE) } else { ("rst", ONE, ZERO) };
    let &[reset] = &model.inputs_behind(reset)[..] else { return false };
    let cone = model.graph.cone(model.broken.end);
    let most = MAX_BYTES / (cone.latches.len() + OVERHEAD_BYTES);
    let power_up: State = vec![0b10; cone.latches.len()];
    let mut search = Search { nodes: vec![EITHER; cone.nodes], cone, seen: HashSet::new() };
    let mut pending = Vec::new();
    search.nodes[0] = ZERO;

    search.nodes[1 + reset] = asserted;
    let mut is_safe = search.visit(&power_up, &batches, &mut pending);
    search.nodes[1 + reset] = released;
    while let Some(state) = pending.pop() {
        let is_late = limits.deadline.is_some_and(|end| Instant::now() > end);
        if !is_safe || is_late || search.seen.len() > most {
            return false;
        }
        is_safe = search.visit(&state, &batches, &mut pending);
    }
    is_safe
}

/// Every case of the inputs that the rules allow, unless there are too many.
fn batches(model: &Model, claim: &Claim) -> Option<Vec<Batch>> {
    let ports = claim.free_inputs().filter(|port| !["rst", "rst_n"].contains(&port.name));
    let inputs: Vec<usize> = ports.flat_map(|port| model.inputs_behind(port.name)).collect();
    if inputs.len() > MAX_INPUT_BITS {
        return None;
    }
    let masks = |name: &str| -> Vec<usize> {
        let mask = |input| inputs.iter().position(|&other| other == input).map(|bit| 1 << bit);
        model.inputs_behind(name).into_iter().filter_map(mask).collect()
    };
    let (touch, hit, way) = (masks("touch"), masks("hit"), masks("way"));
    let options = claim.unit.options();
    let is_ambiguous = |case: usize| {
        let is_set = |mask: &usize| case & mask != 0;
        let ports = touch.iter().zip(way.chunks(claim.unit.ways())).enumerate();
        ports.filter(|_| options.one_hot).any(|(port, (touch, way))| {
            let is_named = options.decoupled || hit.get(port).is_none_or(is_set);
            is_set(touch) && is_named && way.iter().filter(|mask| is_set(mask)).count() > 1
        })
    };
    let cases: Vec<usize> = (0..1 << inputs.len()).filter(|&case| !is_ambiguous(case)).collect();
    let batch = |cases: &[usize]| {
        let value = |(bit, input): (usize, &usize)| {
            let runs = cases.iter().cycle().take(64).enumerate();
            let ones = runs.fold(0, |ones, (run, case)| ones | ((case >> bit & 1) as u64) << run);
            (1 + input, [ones, !ones])
        };
        inputs.iter().enumerate().map(value).collect()
    };
    Some(cases.chunks(64).map(batch).collect())
}

struct Search {
    cone: Cone,
    nodes: Vec<Value>,
    seen: HashSet<State>,
}

impl Search {
    /// Whether the rules surely hold in `state`. Its new successors join `pending`.
    fn visit(&mut self, state: &State, batches: &[Batch], pending: &mut Vec<State>) -> bool {
        let (cone, nodes) = (&self.cone, &mut self.nodes[..]);
        for (&[node, _], &bits) in cone.latches.iter().zip(state) {
            nodes[node] = [spread(bits.into()), spread((bits >> 1).into())];
        }
        for batch in batches {
            batch.iter().for_each(|&(node, value)| nodes[node] = value);
            for &[node, left, right] in &cone.gates {
                let (left, right) = (value(nodes, left), value(nodes, right));
                nodes[node] = [left[0] & right[0], left[1] | right[1]];
            }
            if cone.outputs.iter().any(|&broken| value(nodes, broken)[0] != 0) {
                return false;
            }
            // Most runs lead to the same few states, so each is read off with all that match it.
            let mut unread = u64::MAX;
            while unread != 0 {
                let (run, mut differing) = (unread.trailing_zeros(), 0);
                let read = |&[_, next]: &[usize; 2]| {
                    let [one, zero] = value(nodes, next);
                    differing |= (one ^ spread(one >> run)) | (zero ^ spread(zero >> run));
                    (one >> run & 1 | (zero >> run & 1) << 1) as u8
                };
                let next: State = cone.latches.iter().map(read).collect();
                unread &= differing;
                if !self.seen.contains(&next) {
                    self.seen.insert(next.clone());
                    pending.push(next);
                }
            }
        }
        true
    }
}

/// The lowest bit, in every run.
fn spread(word: u64) -> u64 {
    (word & 1).wrapping_neg()
}

fn value(nodes: &[Value], literal: usize) -> Value {
    let node = &nodes[literal >> 1];
    [node[literal & 1], node[!literal & 1]]
}
