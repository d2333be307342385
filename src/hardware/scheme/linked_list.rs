//! A doubly linked list from the oldest way to the newest.
//!
//! The state is way numbers: the newer neighbour of each way, the older neighbour of each way,
//! the oldest way and the newest. The links that point off either end are stale.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Joints};
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;

pub(super) const DEFINITION: Definition = Definition {
    name: "linked-list",
    specification: Specification::TrueLru,
    invariant: |_| Invariant::new(formal!("invariants/linked_list")).with_lemmas().erratic(),
    recovery: Recovery::Never,
    summary: "a doubly linked list of the ways",
    advice: "When few bits may toggle: a touch writes at most six entries. The logic is large.",
    settings: &[],
    other_parts: &[],
    late_write: LateWrite::InFlopsAndRam,
    circuit: |shape| Arc::new(LinkedList(shape)),
    logic: logic_from!("rtl/schemes/linked_list.v"),
    joints: |_| Joints::new(Choice::Number),
};

struct LinkedList(Shape);

/// Where each entry is. The newer neighbour of a way is at the way's own number.
impl LinkedList {
    fn older(&self, way: usize) -> usize {
        self.0.ways + way
    }

    fn oldest(&self) -> usize {
        2 * self.0.ways
    }

    fn newest(&self) -> usize {
        2 * self.0.ways + 1
    }
}

impl Circuit for LinkedList {
    fn state_bits(&self) -> usize {
        (self.newest() + 1) * self.0.way_bits()
    }

    fn reset_state(&self) -> Bits {
        let (ways, width) = (self.0.ways, self.0.way_bits());
        let mut state = Bits::zeros(self.state_bits());
        for way in 1..ways {
            state.set_entry(way - 1, width, way);
            state.set_entry(self.older(way), width, way - 1);
        }
        state.set_entry(self.newest(), width, ways - 1);
        state
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        let (way, width) = (touch.way, self.0.way_bits());
        let [newer, older, oldest, newest] = [way, self.older(way), self.oldest(), self.newest()]
            .map(|index| state.entry(index, width).min(self.0.ways - 1));
        if way == newest {
            return;
        }
        state.set_entry(if way == oldest { self.oldest() } else { older }, width, newer);
        state.set_entry(self.older(newer), width, older);
        state.set_entry(newest, width, way);
        state.set_entry(self.older(way), width, newest);
        state.set_entry(self.newest(), width, way);
    }

    fn victim(&self, state: &Bits) -> usize {
        state.entry(self.oldest(), self.0.way_bits())
    }
}
