//! Row `i` has bit `j` set when way `i` was touched after way `j` was.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Fold, Joints};
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "square-matrix",
    specification: Specification::TrueLru,
    invariant: |_| Invariant::new(formal!("invariants/square_matrix")),
    recovery: Recovery::Overwrites,
    summary: "a square matrix with a row and a column per way",
    advice: "The textbook circuit; triangular does the same with half the bits.",
    settings: &[Setting::Lock, Setting::MaskedWrite],
    other_parts: &[],
    late_write: LateWrite::InFlops,
    circuit: |shape| Arc::new(SquareMatrix(shape)),
    logic: logic_from!("rtl/schemes/square_matrix.v"),
    joints: |_| Joints::new(Choice::Candidates).folding(Fold::Plain),
};

struct SquareMatrix(Shape);

impl Circuit for SquareMatrix {
    fn state_bits(&self) -> usize {
        self.0.ways * self.0.ways
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        let ways = self.0.ways;
        state.fill(touch.way * ways, ways, true);
        for row in 0..ways {
            state.set_bit(row * ways + touch.way, false);
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        let ways = self.0.ways;
        (0..ways).find(|row| state.is_zero(row * ways, ways)).unwrap_or(0)
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        let ways = self.0.ways;
        let unlocked = || (0..ways).filter(|&way| !locked.bit(way));
        unlocked().find(|row| unlocked().all(|column| !state.bit(row * ways + column))).unwrap_or(0)
    }
}
