//! What a scheme claims of itself, for `prove`. The Verilog is in `testbenches/formal/`.

/// What the victim must be. It shares no logic with the circuit or its model.
#[derive(Clone, Copy)]
pub(crate) enum Specification {
    TrueLru,
    Rule {
        /// From `rules/`.
        text: &'static str,
        /// The width of the rule's state, as Verilog.
        bits: &'static str,
        /// The rule's `SIZE` for so many ways, unless an option sets it.
        size: fn(usize) -> usize,
        /// How many of the most recently used ways are never the victim, from the ways and `SIZE`.
        spared: fn(usize, usize) -> usize,
    },
}

impl Specification {
    /// A rule with no size, which may evict any way.
    pub const fn rule(text: &'static str, bits: &'static str) -> Self {
        Self::Rule { text, bits, size: |_| 2, spared: |_, _| 0 }
    }
}

/// Facts that tie the circuit's state to the specification's, and that each cycle keeps.
pub(crate) struct Invariant {
    pub facts: String,
    pub has_lemmas: bool,
    /// Ranks cost a fact for each pair of ways.
    pub needs_ranks: bool,
    /// The solver takes either seconds or hours, by the luck of the form that it is given.
    pub is_erratic: bool,
}

impl Invariant {
    pub fn new(facts: impl Into<String>) -> Self {
        Self { facts: facts.into(), has_lemmas: false, needs_ranks: true, is_erratic: false }
    }

    /// A pipeline that is all head is a stack.
    pub fn pipeline(head: usize, node_size: usize, nodes: usize, tokens: &str) -> Self {
        let sizes = format!("localparam HEAD = {head}, NODE_SIZE = {node_size}, NODES = {nodes};");
        match nodes {
            0 => Self::new(formal!("invariants/stack")),
            _ => Self::new([&sizes, formal!("invariants/pipeline"), tokens].join("\n")),
        }
    }

    pub fn without_ranks(self) -> Self {
        Self { needs_ranks: false, ..self }
    }

    pub fn with_lemmas(self) -> Self {
        Self { has_lemmas: true, ..self }
    }

    pub fn erratic(self) -> Self {
        Self { is_erratic: true, ..self }
    }
}

/// What a scheme does from a state that no accesses lead to, as after a flipped bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recovery {
    /// It may stay wrong until the next reset.
    Never,
    /// Once every way has been used, nothing of that state is left.
    Overwrites,
    /// It carries on from there, and this many misses in a row for each way replace them all.
    CarriesOn { misses_per_way: usize },
}

macro_rules! formal {
    ($name:literal) => {
        include_str!(concat!("../../../testbenches/formal/", $name, ".v"))
    };
}
pub(super) use formal;
