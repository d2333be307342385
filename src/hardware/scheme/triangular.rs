//! One bit for each pair of ways. Row `i` has `i` bits; bit `j` is set when way `j` is the newer.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Fold, Joints};
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "triangular",
    specification: Specification::TrueLru,
    invariant: |_| Invariant::new(formal!("invariants/triangular")),
    recovery: Recovery::Overwrites,
    summary: "a triangular matrix with one bit per pair of ways",
    advice: "The smallest and fastest for one set of few ways; its area grows with the square of their number.",
    settings: &[Setting::Lock, Setting::MaskedWrite],
    other_parts: &[],
    late_write: LateWrite::InFlops,
    circuit: |shape| Arc::new(Triangular(shape)),
    logic: logic_from!("rtl/schemes/triangular.v"),
    joints: |wiring| {
        let choice = match (wiring.wants_fast_mask(), wiring.one_hot) {
            (true, true) => Choice::OneHot,
            (true, false) => Choice::PointersAndOneHot,
            (false, _) => Choice::Pointers,
        };
        Joints::new(choice).folding(Fold::Plain).with_fast_mask(wiring.wants_fast_mask())
    },
};

struct Triangular(Shape);

fn row_offset(row: usize) -> usize {
    row * row.saturating_sub(1) / 2
}

impl Circuit for Triangular {
    fn state_bits(&self) -> usize {
        row_offset(self.0.ways)
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        state.fill(row_offset(touch.way), touch.way, false);
        for row in touch.way + 1..self.0.ways {
            state.set_bit(row_offset(row) + touch.way, true);
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        self.unlocked_victim(state, &Bits::default())
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        let unlocked = (0..self.0.ways).filter(|&way| !locked.bit(way));
        unlocked
            .reduce(|oldest, way| if state.bit(row_offset(way) + oldest) { way } else { oldest })
            .unwrap_or(0)
    }
}
