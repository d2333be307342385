//! A touch marks its way. When that would mark them all, the other marks are cleared.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, Shape, Touch, logic_from};
use super::joints::{Choice, Joints, Signal, Wiring};
use crate::common::bits::Bits;

pub(super) const DEFINITION: Definition = Definition {
    name: "bit-plru",
    exact: false,
    summary: "pseudo-LRU with a recently-used bit per way",
    advice: "A cheap stand-in for LRU that treats odd sizes evenly.",
    settings: &[],
    circuit: |shape| Arc::new(BitPlru(shape)),
};

struct BitPlru(Shape);

impl Circuit for BitPlru {
    fn state_bits(&self) -> usize {
        self.0.ways
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        let ways = self.0.ways;
        state.set_bit(touch.way, true);
        if state.count_ones(0, ways) == ways {
            state.fill(0, ways, false);
            state.set_bit(touch.way, true);
        }
    }

    fn victim(&self, state: &Bits) -> usize {
        (0..self.0.ways).find(|&way| !state.bit(way)).unwrap_or(0)
    }

    fn joints(&self, _wiring: &Wiring) -> Joints {
        Joints::new(Choice::Candidates, &[Signal::TouchedMask])
    }

    logic_from!(BitPlru, "rtl/schemes/bit_plru.v");
}
