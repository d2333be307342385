//! A systolic array whose nodes compare one cycle before they shift.
//!
//! The head, of `HEAD` entries, compares and shifts in the cycle of the access. Node `k` after it
//! shifts `k` cycles later, and compares while the node before it shifts.
//!
//! The state is the N entries, oldest first; a match bit for each entry but the head's and the
//! last; and for each node after the head, the way number of the access that it shifts for.
//! An idle cycle sends the oldest way, which no later node holds.

use std::ops::Range;
use std::sync::Arc;

use super::circuit::{Circuit, Definition, LateWrite, Shape, Touch, logic_from};
use super::joints::{Choice, Fold, Joints};
use super::order;
use super::proof::{Invariant, Recovery, Specification, formal};
use crate::common::bits::Bits;

pub(super) const DEFINITION: Definition = Definition {
    name: "lookahead",
    specification: Specification::TrueLru,
    invariant: |shape| {
        let Lookahead { node_size, nodes, .. } = Lookahead::new(shape);
        Invariant::pipeline(HEAD, node_size, nodes, formal!("invariants/lookahead"))
    },
    recovery: Recovery::Never,
    summary: "a systolic array of larger nodes that compare a cycle before they shift",
    advice: "The best product of area and speed for many ways.",
    settings: &[],
    other_parts: &[],
    late_write: LateWrite::InFlopsAndRam,
    circuit: |shape| Arc::new(Lookahead::new(shape)),
    logic: logic_from!("rtl/schemes/lookahead.v"),
    joints: |_| Joints::new(Choice::Number).folding(Fold::Inverted).pipelined(),
};

const HEAD: usize = 1;

/// Wider way numbers compare more slowly, which leaves time for a longer node.
fn node_size(shape: Shape) -> usize {
    shape.way_bits().clamp(4, 6)
}

struct Lookahead {
    ways: usize,
    way_bits: usize,
    head: usize,
    node_size: usize,
    /// The nodes after the head.
    nodes: usize,
}

impl Lookahead {
    fn new(shape: Shape) -> Self {
        let (ways, head, node_size) = (shape.ways, HEAD, node_size(shape));
        // A node of the last entry alone would have no match bit, so that entry joins the node before.
        let nodes = (ways - 1).saturating_sub(head).div_ceil(node_size);
        Self {
            ways,
            way_bits: shape.way_bits(),
            head: if nodes == 0 { ways } else { head },
            node_size,
            nodes,
        }
    }

    /// The entries of `node`, where the head is node 0.
    fn entries(&self, node: usize) -> Range<usize> {
        let end = |node: usize| {
            if node == self.nodes { self.ways } else { self.head + node * self.node_size }
        };
        node.checked_sub(1).map_or(0, end)..end(node)
    }

    fn match_bits(&self) -> usize {
        (self.ways - 1).saturating_sub(self.head)
    }

    fn match_offset(&self, entry: usize) -> usize {
        self.ways * self.way_bits + entry - self.head
    }

    fn token_offset(&self, node: usize) -> usize {
        (self.ways + node - 1) * self.way_bits + self.match_bits()
    }

    /// The last node goes first, since it works on the earliest access.
    fn advance(&self, state: &mut Bits, touched: Option<usize>) {
        let (ways, width) = (self.ways, self.way_bits);
        for node in (0..=self.nodes).rev() {
            let way = match node {
                0 => touched.unwrap_or(self.victim(state)),
                _ => state.field(self.token_offset(node), width) as usize,
            };
            let holds_way = |state: &Bits, entry: usize| {
                (node > 0 || touched.is_some()) && state.entry(entry, width) == way
            };
            let mut found = false;
            for entry in self.entries(node) {
                found |= match node {
                    0 => holds_way(state, entry),
                    _ => entry + 1 < ways && state.bit(self.match_offset(entry)),
                };
                if found {
                    let behind = if entry + 1 < ways { state.entry(entry + 1, width) } else { way };
                    state.set_entry(entry, width, behind);
                }
            }
            if node < self.nodes {
                let next = self.entries(node + 1);
                for entry in next.start..next.end.min(ways - 1) {
                    let matched = holds_way(state, entry) || (found && entry == next.start);
                    state.set_bit(self.match_offset(entry), matched);
                }
                state.set_field(self.token_offset(node + 1), width, way as u64);
            }
        }
    }
}

impl Circuit for Lookahead {
    fn state_bits(&self) -> usize {
        self.token_offset(self.nodes + 1)
    }

    fn reset_state(&self) -> Bits {
        order::counting_up(self.state_bits(), self.ways, self.way_bits)
    }

    fn touch(&self, state: &mut Bits, touch: Touch) {
        self.advance(state, Some(touch.way));
    }

    fn idle(&self, state: &mut Bits) {
        self.advance(state, None);
    }

    fn victim(&self, state: &Bits) -> usize {
        state.entry(0, self.way_bits)
    }
}
