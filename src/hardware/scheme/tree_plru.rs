//! A binary tree over the way numbers. Each node points away from the half touched last.
//!
//! Node `k`, in bit `k - 1`, parts way `k - 1` from way `k`, and 1 points to the upper half.
//! Its halves span as many ways as the lowest set bit of `k`, so any N needs just N-1 nodes.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Fold, Joints};
use super::proof::{Invariant, Recovery, Specification, formal};
use super::tree;
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "tree-plru",
    specification: Specification::Rule {
        text: formal!("rules/tree_plru"),
        bits: "2**W",
        size: |_| 2,
        spared: |_, _| 1,
    },
    invariant: |_| Invariant::new(formal!("invariants/tree_plru")),
    recovery: Recovery::Overwrites,
    summary: "tree pseudo-LRU",
    advice: "The usual cheap stand-in for LRU, at one bit per way.",
    settings: &[Setting::Lock, Setting::MaskedWrite],
    other_parts: &[],
    late_write: LateWrite::InFlopsAndRam,
    circuit: |shape| Arc::new(TreePlru(shape)),
    logic: logic_from!("rtl/schemes/tree_plru.v"),
    joints: |wiring| match wiring.one_hot {
        true => Joints::new(Choice::Pointers),
        false => Joints::new(Choice::Pointers).folding(Fold::Inverted),
    },
};

struct TreePlru(Shape);

impl Circuit for TreePlru {
    fn state_bits(&self) -> usize {
        self.0.ways - 1
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        for level in 0..self.0.way_bits() {
            let node = (touch.way >> level | 1) << level;
            if node < self.0.ways {
                state.set_bit(node - 1, touch.way < node);
            }
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        self.unlocked_victim(state, &Bits::default())
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        tree::walk(self.0.ways, locked, |node| state.bit(node - 1))
    }
}
