//! A maximal 17-bit LFSR, read as a fraction of the number of ways.
//!
//! Its feedback is the XNOR of taps 17 and 14, so that zero is a live state. A miss takes 14 steps
//! at once, so that one victim says nothing of the next. The period, 131071, is prime.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Joints};
use super::proof::{Invariant, Recovery, Specification, formal};
use super::tree;
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "random",
    specification: Specification::rule(formal!("rules/random"), "17"),
    invariant: |_| Invariant::new(formal!("invariants/random")).without_ranks(),
    recovery: Recovery::Never,
    summary: "a pseudo-random choice from a linear-feedback shift register",
    advice: "When no access pattern may be a worst case.",
    settings: &[Setting::Lock, Setting::Shared, Setting::RandomSeed],
    other_parts: &[],
    late_write: LateWrite::Never,
    circuit: |shape| Arc::new(Random(shape)),
    logic: logic_from!("rtl/schemes/random.v"),
    joints: |wiring| Joints::new(if wiring.lock { Choice::Pointers } else { Choice::Number }),
};

const WIDTH: usize = 17;
const TAP: usize = 14;

struct Random(Shape);

impl Circuit for Random {
    fn state_bits(&self) -> usize {
        WIDTH
    }

    fn reset_state(&self) -> Bits {
        (0..WIDTH).map(|bit| self.0.random_seed >> bit & 1 == 1).collect()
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

    /// The draw keeps every bit that it can, so an aligned group of ways is still used evenly.
    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        let drawn = self.victim(state);
        tree::walk(self.0.ways, locked, |node| drawn >> node.trailing_zeros() & 1 == 1)
    }
}
