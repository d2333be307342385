//! Each way keeps its rank: 0 for the oldest, N-1 for the newest.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Joints};
use super::order;
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "counter",
    specification: Specification::TrueLru,
    invariant: |_| Invariant::new(formal!("invariants/counter")),
    recovery: Recovery::Never,
    summary: "a counter per way that holds its rank",
    advice: "When other logic needs the rank of each way; it has few bits, but large and slow logic.",
    settings: &[Setting::Lock],
    other_parts: &[],
    late_write: LateWrite::InFlopsAndRam,
    circuit: |shape| Arc::new(Counter(shape)),
    logic: logic_from!("rtl/schemes/counter.v"),
    joints: |_| Joints::new(Choice::OneHot),
};

struct Counter(Shape);

impl Circuit for Counter {
    fn state_bits(&self) -> usize {
        self.0.ways * self.0.way_bits()
    }

    fn reset_state(&self) -> Bits {
        order::counting_up(self.state_bits(), self.0.ways, self.0.way_bits())
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        let (ways, width) = (self.0.ways, self.0.way_bits());
        let touched_rank = state.entry(touch.way, width);
        for way in 0..ways {
            let rank = state.entry(way, width);
            if rank > touched_rank {
                state.set_entry(way, width, rank - 1);
            }
        }
        state.set_entry(touch.way, width, ways - 1);
    }

    fn victim(&self, state: &Bits) -> usize {
        self.unlocked_victim(state, &Bits::default())
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        let (ways, width) = (self.0.ways, self.0.way_bits());
        (0..ways)
            .filter(|&way| !locked.bit(way))
            .min_by_key(|&way| state.entry(way, width))
            .unwrap_or(0)
    }
}
