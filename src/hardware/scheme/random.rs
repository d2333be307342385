//! A maximal 17-bit LFSR, read as a fraction of the number of ways.
//!
//! Its feedback is the XNOR of taps 17 and 14, so that zero is a live state. A miss takes 14 steps
//! at once, so that one victim says nothing of the next. The period, 131071, is prime.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, Shape, Touch, logic_from};
use super::joints::{Choice, Joints, Signal, Wiring};
use crate::common::bits::Bits;

pub(super) const DEFINITION: Definition = Definition {
    name: "random",
    exact: false,
    summary: "a pseudo-random choice from a linear-feedback shift register",
    advice: "When no access pattern may be a worst case.",
    settings: &[],
    circuit: |shape| Arc::new(Random(shape)),
};

const WIDTH: usize = 17;
const TAP: usize = 14;

struct Random(Shape);

impl Circuit for Random {
    fn state_bits(&self) -> usize {
        WIDTH
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        if touch.miss {
            let step = |lfsr: u64, _| lfsr << 1 | !(lfsr >> (WIDTH - 1) ^ lfsr >> (TAP - 1)) & 1;
            state.set_field(0, WIDTH, (0..TAP).fold(state.field(0, WIDTH), step));
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        (state.entry(0, WIDTH) * self.0.ways) >> WIDTH
    }

    fn joints(&self, _wiring: &Wiring) -> Joints {
        Joints::new(Choice::Number, &[Signal::Filled])
    }

    logic_from!(Random, "rtl/schemes/random.v");
}
