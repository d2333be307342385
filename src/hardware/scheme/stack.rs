//! The way numbers in order of use, oldest first.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Fold, Joints};
use super::order;
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "stack",
    specification: Specification::TrueLru,
    invariant: |_| Invariant::new(formal!("invariants/stack")),
    recovery: Recovery::Never,
    summary: "a stack of way numbers, shifted on a touch",
    advice: "For the least area in one set of many ways, or on an FPGA; it is slower than lookahead.",
    settings: &[Setting::Lock],
    other_parts: &[],
    late_write: LateWrite::InFlopsAndRam,
    circuit: |shape| Arc::new(Stack(shape)),
    logic: logic_from!("rtl/schemes/stack.v"),
    joints: |_| Joints::new(Choice::Number).folding(Fold::Inverted),
};

struct Stack(Shape);

impl Circuit for Stack {
    fn state_bits(&self) -> usize {
        self.0.ways * self.0.way_bits()
    }

    fn reset_state(&self) -> Bits {
        order::counting_up(self.state_bits(), self.0.ways, self.0.way_bits())
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        let (ways, width) = (self.0.ways, self.0.way_bits());
        if let Some(place) = (0..ways).find(|&place| state.entry(place, width) == touch.way) {
            order::move_to_end(state, ways, width, place, touch.way);
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        state.entry(0, self.0.way_bits())
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        let mut oldest_first = (0..self.0.ways).map(|place| state.entry(place, self.0.way_bits()));
        oldest_first.find(|&way| !locked.bit(way)).unwrap_or(0)
    }
}
