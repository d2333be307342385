//! The ways in order of use, two to a node. An access passes one node on each cycle.
//!
//! The state is the N entries, oldest first, and then a token for each node but the first:
//! a way number, and above it a bit that says an earlier node has already given that way up.
//! An idle cycle sends the oldest way as not found. No later node holds it, so nothing moves.

use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Fold, Joints};
use super::order;
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;

pub(super) const DEFINITION: Definition = Definition {
    name: "systolic",
    specification: Specification::TrueLru,
    invariant: |shape| {
        Invariant::pipeline(2, 2, Systolic(shape).nodes() - 1, formal!("invariants/systolic"))
    },
    recovery: Recovery::Never,
    summary: "a systolic array of two-entry nodes, each wired only to its neighbours",
    advice: "For many ways at a clock period that hardly grows; lookahead is smaller.",
    settings: &[],
    other_parts: &[],
    late_write: LateWrite::InFlopsAndRam,
    circuit: |shape| Arc::new(Systolic(shape)),
    logic: logic_from!("rtl/schemes/systolic.v"),
    joints: |_| Joints::new(Choice::Number).folding(Fold::Inverted).pipelined(),
};

struct Systolic(Shape);

impl Systolic {
    fn nodes(&self) -> usize {
        self.0.ways.div_ceil(2)
    }

    fn token_offset(&self, node: usize) -> usize {
        let width = self.0.way_bits();
        self.0.ways * width + (node - 1) * (width + 1)
    }

    /// The last node goes first, since it works on the earliest access.
    fn advance(&self, state: &mut Bits, touched: Option<usize>) {
        let (ways, width) = (self.0.ways, self.0.way_bits());
        for node in (0..self.nodes()).rev() {
            let (way, mut found) = match node {
                0 => (touched.unwrap_or(self.victim(state)), false),
                _ => {
                    let offset = self.token_offset(node);
                    (state.field(offset, width) as usize, state.bit(offset + width))
                }
            };
            let searching = node > 0 || touched.is_some();
            for index in 2 * node..ways.min(2 * node + 2) {
                found |= searching && state.entry(index, width) == way;
                if found {
                    let behind = if index + 1 < ways { state.entry(index + 1, width) } else { way };
                    state.set_entry(index, width, behind);
                }
            }
            if node + 1 < self.nodes() {
                let token = way as u64 | u64::from(found) << width;
                state.set_field(self.token_offset(node + 1), width + 1, token);
            }
        }
    }
}

impl Circuit for Systolic {
    fn state_bits(&self) -> usize {
        self.token_offset(self.nodes())
    }

    fn reset_state(&self) -> Bits {
        order::counting_up(self.state_bits(), self.0.ways, self.0.way_bits())
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        self.advance(state, Some(touch.way));
    }

    fn idle(&self, state: &mut Bits) {
        self.advance(state, None);
    }

    fn victim(&self, state: &Bits) -> usize {
        state.entry(0, self.0.way_bits())
    }
}
