//! Static re-reference interval prediction with hit priority (Jaleel and others, ISCA 2010).
//!
//! Each way has two bits of merit, which is 3 less the paper's prediction, so that reset is zero.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Joints, Signal};
use crate::common::bits::Bits;
use crate::hardware::options::Setting;

pub(super) const DEFINITION: Definition = Definition {
    name: "srrip",
    exact: false,
    summary: "static re-reference interval prediction, with two bits per way",
    advice: "For outer caches, where scans would flush an LRU.",
    settings: &[Setting::Lock],
    late_write: LateWrite::Never,
    circuit: |shape| Arc::new(Srrip(shape)),
    logic: logic_from!("rtl/schemes/srrip.v"),
    joints: |_| Joints::new(Choice::Candidates, &[Signal::TouchedMask, Signal::Filled]),
};

const MERIT_BITS: usize = 2;
const MERIT_AFTER_FILL: usize = 1;
const MERIT_AFTER_HIT: usize = 3;

struct Srrip(Shape);

impl Circuit for Srrip {
    fn state_bits(&self) -> usize {
        self.0.ways * MERIT_BITS
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        self.touch_with_locks(state, touch, &Bits::default());
    }

    fn touch_with_locks(&self, state: &mut Bits, touch: Touch, locked: &Bits) {
        if touch.miss {
            let least = state.entry(self.unlocked_victim(state, locked), MERIT_BITS);
            for way in 0..self.0.ways {
                state.set_entry(
                    way,
                    MERIT_BITS,
                    state.entry(way, MERIT_BITS).saturating_sub(least),
                );
            }
        }
        state.set_entry(
            touch.way,
            MERIT_BITS,
            if touch.miss { MERIT_AFTER_FILL } else { MERIT_AFTER_HIT },
        );
    }

    fn victim(&self, state: &Bits) -> usize {
        self.unlocked_victim(state, &Bits::default())
    }

    fn unlocked_victim(&self, state: &Bits, locked: &Bits) -> usize {
        let unlocked = (0..self.0.ways).filter(|&way| !locked.bit(way));
        unlocked.min_by_key(|&way| state.entry(way, MERIT_BITS)).unwrap_or(0)
    }
}
