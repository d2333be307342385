//! Any scheme at one way, where there is nothing to choose.

use super::circuit::{Circuit, Touch, logic_from};
use super::joints::{Choice, Joints, Wiring};
use crate::common::bits::Bits;

pub(super) struct SingleWay;

impl Circuit for SingleWay {
    /// Verilog has no empty vector. The bit stays zero, and synthesis removes it.
    fn state_bits(&self) -> usize {
        1
    }

    fn touch(&self, _state: &mut Bits, _touch: Touch) {}

    fn victim(&self, _state: &Bits) -> usize {
        0
    }

    fn joints(&self, _wiring: &Wiring) -> Joints {
        Joints::new(Choice::OneHot, &[])
    }

    logic_from!(SingleWay, "rtl/schemes/single_way.v");
}
