//! What a process assigns, and when it runs.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::Bit;
use super::hierarchy::Cell;
use super::run::{Frame, Key};

pub(super) enum Wakes {
    Always,
    ForDirectReads,
    For(BTreeSet<Cell>),
    Once,
    /// At the rising edge of the clock, and as its asynchronous reset is asserted.
    AtEdges(Option<Reset>),
}

pub(super) struct Reset {
    /// In the netlist.
    pub is_asserted: Bit,
    /// What the block assigns when it sees the reset.
    pub assigned: Frame,
}

pub(super) struct Outcome {
    pub assigned: Frame,
    pub wakes: Wakes,
    bits: BTreeMap<usize, Vec<usize>>,
}

impl Outcome {
    pub fn new(assigned: Frame, wakes: Wakes) -> Self {
        let mut bits = BTreeMap::<usize, Vec<usize>>::new();
        for key in assigned.keys() {
            if let Key::Now(cell) | Key::Later(cell) = key {
                bits.entry(cell.variable).or_default().push(cell.bit);
            }
        }
        Self { assigned, wakes, bits }
    }

    pub fn bits_of(&self, variable: usize) -> impl Iterator<Item = usize> {
        self.bits.get(&variable).into_iter().flatten().copied()
    }
}
