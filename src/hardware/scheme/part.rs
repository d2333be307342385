//! The parts of a scheme's state, and how many of each a unit keeps.

use std::collections::BTreeMap;

use super::rrip_rules::{Filler, Insertion, Rules, SharedState};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    EachSet,
    /// For each of the sets that train the others.
    EachLeader,
    /// One copy, in flip-flops, which is always reset.
    AllSets,
}

impl Scope {
    pub fn copies(self, sets: usize) -> usize {
        let rules = Rules { insertion: Insertion::BySignature { bits: 0 }, sets, ways: 1 };
        match self {
            Self::EachSet => sets,
            Self::EachLeader if sets < rules.group_size() => sets,
            Self::EachLeader => 2 * (sets / rules.group_size()),
            Self::AllSets => 1,
        }
    }
}

/// An update reads a part as `NAME` and drives `next_NAME`. The unit keeps it as its scope says.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Part {
    pub name: &'static str,
    pub meaning: &'static str,
    pub scope: Scope,
    /// Its width and its value after reset, as Verilog.
    pub bits: &'static str,
    pub reset: &'static str,
    /// The update drives it, and not `prepare`.
    pub is_written_late: bool,
    /// Its width, from the ways and the bits of a signature. The main part's is the circuit's.
    pub width: fn(usize, usize) -> usize,
}

impl Part {
    const MAIN: &str = "state";

    /// The state that the victim is chosen from.
    pub fn main(scope: Scope) -> Self {
        Self {
            name: Self::MAIN,
            meaning: "",
            scope,
            bits: "STATE_BITS",
            reset: "RESET_STATE",
            is_written_late: true,
            width: |_, _| 0,
        }
    }

    pub fn is_main(&self) -> bool {
        self.name == Self::MAIN
    }

    /// What the signals of its storage start with.
    pub fn prefix(&self) -> String {
        if self.is_main() { String::new() } else { format!("{}_", self.name) }
    }
}

/// A model's values of the parts beside the main one. What is absent is as after reset.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct OtherParts {
    pub of_all_sets: Option<SharedState>,
    pub of_each_leader: BTreeMap<usize, Vec<Filler>>,
}
