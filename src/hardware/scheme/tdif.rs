//! LRU that spares lines that are slow to fetch (Zuck and others' Time Distance Indexing Factor).
//!
//! The state is a stack of way numbers, oldest first, and then a costly bit for each place in it.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Joints};
use super::order;
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "tdif",
    specification: Specification::Rule {
        text: formal!("rules/tdif"),
        bits: "WAYS",
        size: |ways| ways.div_ceil(4),
        spared: |ways, pool| ways - pool,
    },
    invariant: |_| Invariant::new(formal!("invariants/tdif")),
    recovery: Recovery::Never,
    summary: "LRU that spares costly lines among the oldest few",
    advice: "When some misses cost far more than others.",
    settings: &[Setting::Pool],
    other_parts: &[],
    late_write: LateWrite::Never,
    circuit: |shape| Arc::new(Tdif(shape)),
    logic: logic_from!("rtl/schemes/tdif.v"),
    joints: |_| Joints::new(Choice::Number),
};

struct Tdif(Shape);

impl Tdif {
    fn costly_offset(&self, place: usize) -> usize {
        self.0.ways * self.0.way_bits() + place
    }
}

impl Circuit for Tdif {
    fn state_bits(&self) -> usize {
        self.0.ways * (self.0.way_bits() + 1)
    }

    fn reset_state(&self) -> Bits {
        order::counting_up(self.state_bits(), self.0.ways, self.0.way_bits())
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        let (ways, width) = (self.0.ways, self.0.way_bits());
        let Some(place) = (0..ways).find(|&place| state.entry(place, width) == touch.way) else {
            return;
        };
        let costly = if touch.miss { touch.costly } else { state.bit(self.costly_offset(place)) };
        order::move_to_end(state, ways, width, place, touch.way);
        for offset in self.costly_offset(place)..self.costly_offset(ways - 1) {
            state.set_bit(offset, state.bit(offset + 1));
        }
        state.set_bit(self.costly_offset(ways - 1), costly);
    }

    fn victim(&self, state: &Bits) -> usize {
        let place = (0..self.0.pool).find(|&place| !state.bit(self.costly_offset(place)));
        state.entry(place.unwrap_or(0), self.0.way_bits())
    }
}
