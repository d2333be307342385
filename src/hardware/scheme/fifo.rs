//! A pointer to the next way to replace, which steps on when a miss fills that way.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Occasion, Shape, Touch, logic_from};
use super::joints::{Choice, Joints};
use super::part::OtherParts;
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "fifo",
    specification: Specification::rule(formal!("rules/fifo"), "W"),
    invariant: |_| Invariant::new(formal!("invariants/fifo")).without_ranks(),
    recovery: Recovery::CarriesOn { misses_per_way: 2 },
    summary: "first in, first out, as a round-robin pointer",
    advice: "For the least area, or when hits cannot reach the unit.",
    settings: &[Setting::Lock, Setting::Shared],
    other_parts: &[],
    late_write: LateWrite::Never,
    circuit: |shape| Arc::new(Fifo(shape)),
    logic: logic_from!("rtl/schemes/fifo.v"),
    joints: |wiring| Joints::new(if wiring.lock { Choice::Candidates } else { Choice::Number }),
};

struct Fifo(Shape);

impl Fifo {
    fn touch_with_locks(&self, state: &mut Bits, touch: Touch, locked: &Bits) {
        let turn = self.unlocked_victim(state, locked);
        if touch.miss && (self.0.named_fills || touch.way == turn) {
            state.set_entry(0, self.state_bits(), (turn + 1) % self.0.ways);
        }
    }
}

impl Circuit for Fifo {
    fn state_bits(&self) -> usize {
        self.0.way_bits()
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        self.touch_with_locks(state, touch, &Bits::default());
    }

    fn touch_in(&self, state: &mut Bits, _: &mut OtherParts, touch: Touch, on: Occasion<'_>) {
        self.touch_with_locks(state, touch, on.locked);
    }

    fn victim(&self, state: &Bits) -> usize {
        state.entry(0, self.state_bits())
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        let pointer = self.victim(state);
        (pointer..self.0.ways).chain(0..pointer).find(|&way| !locked.bit(way)).unwrap_or(pointer)
    }
}
