//! A touch marks its way. When that would mark them all, the other marks are cleared.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Occasion, Shape, Touch, logic_from};
use super::joints::{Choice, Joints};
use super::part::OtherParts;
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "bit-plru",
    specification: Specification::Rule {
        text: formal!("rules/bit_plru"),
        bits: "WAYS",
        size: |_| 2,
        spared: |_, _| 1,
    },
    invariant: |_| Invariant::new(formal!("invariants/bit_plru")),
    recovery: Recovery::CarriesOn { misses_per_way: 3 },
    summary: "pseudo-LRU with a recently-used bit per way",
    advice: "A cheap stand-in for LRU that treats odd sizes evenly.",
    settings: &[Setting::Lock],
    other_parts: &[],
    late_write: LateWrite::Never,
    circuit: |shape| Arc::new(BitPlru(shape)),
    logic: logic_from!("rtl/schemes/bit_plru.v"),
    joints: |_| Joints::new(Choice::Candidates),
};

struct BitPlru(Shape);

impl BitPlru {
    fn touch_with_locks(&self, state: &mut Bits, touch: Touch, locked: &Bits) {
        state.set_bit(touch.way, true);
        if (0..self.0.ways).all(|way| state.bit(way) || locked.bit(way)) {
            state.fill(0, self.0.ways, false);
            state.set_bit(touch.way, true);
        }
    }
}

impl Circuit for BitPlru {
    fn state_bits(&self) -> usize {
        self.0.ways
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        self.touch_with_locks(state, touch, &Bits::default());
    }

    fn touch_in(&self, state: &mut Bits, _: &mut OtherParts, touch: Touch, on: Occasion<'_>) {
        self.touch_with_locks(state, touch, on.locked);
    }

    fn victim(&self, state: &Bits) -> usize {
        self.unlocked_victim(state, &Bits::default())
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        let mut unlocked = (0..self.0.ways).filter(|&way| !locked.bit(way));
        unlocked.clone().find(|&way| !state.bit(way)).or(unlocked.next()).unwrap_or(0)
    }
}
