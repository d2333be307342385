//! Any scheme at one way, where there is nothing to choose.

use super::circuit::{Circuit, Touch};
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
}
