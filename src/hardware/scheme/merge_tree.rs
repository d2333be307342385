//! Tree-PLRU with the whole order kept at each node.
//!
//! The root parts the even ways from the odd, and depth `d` parts them by bit `d`, so the tree is
//! balanced at any size. A node lists that bit of each of its ways, oldest first. The last entry
//! follows from the others, and is not stored.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Fold, Joints};
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "merge-tree",
    specification: Specification::TrueLru,
    invariant: |_| Invariant::new(formal!("invariants/merge_tree")).with_lemmas().without_ranks(),
    recovery: Recovery::Never,
    summary: "a binary tree whose nodes keep the order in which their halves interleave",
    advice: "For many sets: it has as few bits as packed, and is several times as fast.",
    settings: &[Setting::Lock],
    other_parts: &[],
    late_write: LateWrite::InFlopsAndRam,
    circuit: |shape| Arc::new(MergeTree(shape)),
    logic: logic_from!("rtl/schemes/merge_tree.v"),
    joints: |_| Joints::new(Choice::Number).folding(Fold::Inverted),
};

struct MergeTree(Shape);

/// The node for the ways that agree in their low bits.
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    ways: usize,
}

impl Node {
    /// For each of its ways, oldest first, whether that is in the odd half.
    fn entries(self, state: &Bits) -> impl Iterator<Item = bool> {
        let stored = self.start..self.start + self.ways - 1;
        let last = state.count_ones(self.start, self.ways - 1) < self.ways / 2;
        stored.map(|bit| state.bit(bit)).chain([last])
    }

    /// Where the way is here that has `place` in its own half.
    fn place_of(self, state: &Bits, half: bool, place: usize) -> usize {
        let mut places = self.entries(state).enumerate().filter(|&(_, entry)| entry == half);
        places.nth(place).map_or(self.ways - 1, |(place, _)| place)
    }

    fn move_to_end(self, state: &mut Bits, place: usize) {
        let behind: Vec<bool> = self.entries(state).skip(place + 1).collect();
        for (bit, entry) in (self.start + place..).zip(behind) {
            state.set_bit(bit, entry);
        }
    }
}

impl MergeTree {
    fn node(&self, depth: usize, way: usize) -> Node {
        let (ways, nodes) = (self.0.ways, 1 << depth);
        let index = way % nodes;
        let above = depth * ways + 1 - nodes;
        Node {
            start: above + index * (ways / nodes - 1) + index.min(ways % nodes),
            ways: (ways - index).div_ceil(nodes),
        }
    }

    /// The ways under a node, oldest first.
    fn order(&self, state: &Bits, depth: usize, index: usize) -> Vec<usize> {
        let other = index + (1 << depth);
        if other >= self.0.ways {
            return vec![index];
        }
        let mut halves = [index, other].map(|half| self.order(state, depth + 1, half).into_iter());
        let entries = self.node(depth, index).entries(state);
        entries.filter_map(|entry| halves[usize::from(entry)].next()).collect()
    }
}

impl Circuit for MergeTree {
    fn state_bits(&self) -> usize {
        self.0.ways * self.0.way_bits() + 1 - (1 << self.0.way_bits())
    }

    fn reset_state(&self) -> Bits {
        let nodes = (0..self.0.way_bits())
            .flat_map(|depth| (0..1 << depth).map(move |index| self.node(depth, index)));
        nodes.flat_map(|node| (0..node.ways - 1).map(|place| place % 2 == 1)).collect()
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        let mut place = 0;
        for depth in (0..self.0.way_bits()).rev() {
            let node = self.node(depth, touch.way);
            if node.ways > 1 {
                place = node.place_of(state, touch.way >> depth & 1 == 1, place);
                node.move_to_end(state, place);
            }
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        (0..self.0.way_bits()).fold(0, |way, depth| {
            let node = self.node(depth, way);
            way | usize::from(node.ways > 1 && state.bit(node.start)) << depth
        })
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        self.order(state, 0, 0).into_iter().find(|&way| !locked.bit(way)).unwrap_or(0)
    }
}
