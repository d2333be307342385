//! A square matrix folded to fewer columns, which the ways share.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Fold, Joints};
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "skewed-matrix",
    specification: Specification::Rule {
        text: formal!("rules/skewed_matrix"),
        bits: "WAYS*SIZE",
        size: |ways| ways.min(16),
        spared: |_, columns| columns - 1,
    },
    invariant: |_| Invariant::new(formal!("invariants/skewed_matrix")),
    recovery: Recovery::Overwrites,
    summary: "a matrix whose ways share a few columns",
    advice: "For study: it spares only the most recent ways, and costs more than the best exact schemes.",
    settings: &[Setting::Columns],
    other_parts: &[],
    late_write: LateWrite::Never,
    circuit: |shape| Arc::new(SkewedMatrix(shape)),
    logic: logic_from!("rtl/schemes/skewed_matrix.v"),
    joints: |_| Joints::new(Choice::Candidates).folding(Fold::Plain),
};

struct SkewedMatrix(Shape);

impl Circuit for SkewedMatrix {
    fn state_bits(&self) -> usize {
        self.0.ways * self.0.columns
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        let Shape { ways, columns, .. } = self.0;
        state.fill(touch.way * columns, columns, true);
        for row in 0..ways {
            state.set_bit(row * columns + touch.way % columns, false);
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        let Shape { ways, columns, .. } = self.0;
        let is_zero = |row: usize| state.is_zero(row * columns, columns);
        (0..ways).find(|&row| is_zero(row) && !is_zero((row + ways - 1) % ways)).unwrap_or(0)
    }
}
