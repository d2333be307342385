//! A pointer to the next way to replace, which steps on when a miss fills that way.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, Shape, Touch, logic_from};
use super::joints::{Choice, Joints, Signal, Wiring};
use crate::common::bits::Bits;

pub(super) const DEFINITION: Definition = Definition {
    name: "fifo",
    exact: false,
    summary: "first in, first out, as a round-robin pointer",
    advice: "For the least area, or when hits cannot reach the unit.",
    settings: &[],
    circuit: |shape| Arc::new(Fifo(shape)),
};

struct Fifo(Shape);

impl Circuit for Fifo {
    fn state_bits(&self) -> usize {
        self.0.way_bits()
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        if touch.miss && touch.way == self.victim(state) {
            state.set_entry(0, self.state_bits(), (touch.way + 1) % self.0.ways);
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        state.entry(0, self.state_bits())
    }

    fn joints(&self, wiring: &Wiring) -> Joints {
        Joints::new(Choice::Number, &[Signal::Filled])
            .reading_if(!wiring.miss_is_choice, Signal::TouchedWay)
    }

    logic_from!(Fifo, "rtl/schemes/fifo.v");
}
