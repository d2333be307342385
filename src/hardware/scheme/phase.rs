//! Time passes in phases of a quota of distinct ways. A way's row loses a one with each new phase.
//!
//! The state is the rows, with their ones at the low end, and then the count.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Joints};
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::{Bits, index_bits};
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "phase",
    specification: Specification::Rule {
        text: formal!("rules/phase"),
        bits: "WAYS*SIZE+W+1",
        size: |ways| ways.min(16),
        // With two columns and an odd number of ways, two phases can hold every way.
        spared: |ways, columns| ways.div_ceil(columns).min(ways / 2),
    },
    invariant: |_| Invariant::new(formal!("invariants/phase")),
    recovery: Recovery::Never,
    summary: "a shift register per way that counts phases of use",
    advice: "For study: it is near to LRU only with few columns, and slower than the best exact schemes.",
    settings: &[Setting::Columns],
    other_parts: &[],
    late_write: LateWrite::Never,
    circuit: |shape| Arc::new(Phase(shape)),
    logic: logic_from!("rtl/schemes/phase.v"),
    joints: |_| Joints::new(Choice::Candidates),
};

struct Phase(Shape);

impl Phase {
    fn quota(&self) -> usize {
        self.0.ways.div_ceil(self.0.columns)
    }

    fn count_bits(&self) -> usize {
        index_bits(self.quota() + 1)
    }

    fn ones(&self, state: &Bits, row: usize) -> usize {
        state.count_ones(row * self.0.columns, self.0.columns)
    }
}

impl Circuit for Phase {
    fn state_bits(&self) -> usize {
        self.0.ways * self.0.columns + self.count_bits()
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        let Shape { ways, columns, .. } = self.0;
        if self.ones(state, touch.way) < columns {
            let mut count = state.field(ways * columns, self.count_bits());
            if count == self.quota() as u64 {
                for row in 0..ways {
                    let highest_one = self.ones(state, row).saturating_sub(1);
                    state.set_bit(row * columns + highest_one, false);
                }
                count = 0;
            }
            state.set_field(ways * columns, self.count_bits(), count + 1);
        }
        state.fill(touch.way * columns, columns, true);
    }

    fn victim(&self, state: &Bits) -> usize {
        (0..self.0.ways).min_by_key(|&row| self.ones(state, row)).unwrap_or(0)
    }
}
