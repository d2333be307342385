//! The order of use as an inversion table.
//!
//! Digit `i` counts the lower-numbered ways that are newer than way `i`. It runs from 0 to `i`,
//! and has just the bits for that. Way 0 needs no digit.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Joints};
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::{Bits, index_bits};

pub(super) const DEFINITION: Definition = Definition {
    name: "packed",
    specification: Specification::TrueLru,
    invariant: |_| Invariant::new(formal!("invariants/packed")).with_lemmas(),
    recovery: Recovery::Never,
    summary: "an inversion table with one short digit per way",
    advice: "For state that is already in its format; merge-tree has as few bits, and is faster.",
    settings: &[],
    other_parts: &[],
    late_write: LateWrite::InFlopsAndRam,
    circuit: |shape| Arc::new(Packed(shape)),
    logic: logic_from!("rtl/schemes/packed.v"),
    joints: |_| Joints::new(Choice::Number),
};

struct Packed(Shape);

/// The offset and width of the digit of a way from 1 up.
fn digit_field(way: usize) -> (usize, usize) {
    let width = index_bits(way + 1);
    (way * width + 1 - (1 << width), width)
}

fn digit(state: &Bits, way: usize) -> u64 {
    if way == 0 {
        return 0;
    }
    let (offset, width) = digit_field(way);
    state.field(offset, width)
}

fn set_digit(state: &mut Bits, way: usize, value: u64) {
    if way > 0 {
        let (offset, width) = digit_field(way);
        state.set_field(offset, width, value);
    }
}

impl Circuit for Packed {
    fn state_bits(&self) -> usize {
        digit_field(self.0.ways).0
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        // How many of the ways so far are newer than the touched way.
        let mut newer = digit(state, touch.way);
        set_digit(state, touch.way, 0);
        for way in touch.way + 1..self.0.ways {
            let own = digit(state, way);
            if own <= newer {
                set_digit(state, way, own + 1);
                newer += 1;
            }
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        (0..self.0.ways).rfind(|&way| digit(state, way) == way as u64).unwrap_or(0)
    }
}
