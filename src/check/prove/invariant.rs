//! Each scheme's inductive invariant, as Verilog for the harness.

use askama::Template;

use super::design::Design;
use crate::hardware::unit::{Keeping, Unit};

macro_rules! facts {
    ($name:literal) => {
        include_str!(concat!("../../../testbenches/formal/invariants/", $name, ".v"))
    };
}

#[derive(Template)]
#[template(path = "testbenches/formal/ghosts.v")]
struct Ghosts<'a> {
    unit: &'a Unit,
    inside: &'a str,
    writes_late: bool,
    parts: Parts,
}

impl Ghosts<'_> {
    /// The highest bit first.
    fn reset_state(&self) -> String {
        let state = self.unit.circuit().reset_state();
        (0..state.width()).rev().map(|bit| if state.bit(bit) { '1' } else { '0' }).collect()
    }
}

/// A scheme's own facts, and what they are written in.
struct Parts {
    facts: String,
    has_lemmas: bool,
    /// Ranks cost a fact for each pair of ways.
    needs_ranks: bool,
    /// The width of the state in the scheme's specification, as Verilog.
    ruled_bits: Option<&'static str>,
}

impl Parts {
    fn exact(facts: impl Into<String>) -> Self {
        Self { facts: facts.into(), has_lemmas: false, needs_ranks: true, ruled_bits: None }
    }

    fn ruled(facts: &str, bits: &'static str) -> Self {
        Self { ruled_bits: Some(bits), ..Self::exact(facts) }
    }

    fn without_ranks(self) -> Self {
        Self { needs_ranks: false, ..self }
    }

    fn with_lemmas(self) -> Self {
        Self { has_lemmas: true, ..self }
    }

    /// A pipeline that is all head is a stack.
    fn pipeline(head: usize, node_size: usize, nodes: usize, tokens: &str) -> Self {
        let sizes = format!("localparam HEAD = {head}, NODE_SIZE = {node_size}, NODES = {nodes};");
        match nodes {
            0 => Self::exact(facts!("stack")),
            _ => Self::exact([&sizes, facts!("pipeline"), tokens].join("\n")),
        }
    }

    fn of(unit: &Unit) -> Option<Self> {
        let ways = unit.ways();
        Some(match unit.scheme().name() {
            _ if ways == 1 => Self::exact(facts!("none")),
            "square-matrix" => Self::exact(facts!("square_matrix")),
            "triangular" => Self::exact(facts!("triangular")),
            "counter" => Self::exact(facts!("counter")),
            "linked-list" => Self::exact(facts!("linked_list")).with_lemmas(),
            "packed" => Self::exact(facts!("packed")).with_lemmas(),
            "stack" => Self::exact(facts!("stack")),
            "merge-tree" => Self::exact(facts!("merge_tree")).with_lemmas().without_ranks(),
            "systolic" => Self::pipeline(2, 2, ways.div_ceil(2) - 1, facts!("systolic")),
            "lookahead" => {
                let size = unit.way_bits().clamp(4, 6);
                Self::pipeline(1, size, (ways - 2).div_ceil(size), facts!("lookahead"))
            }
            "tdif" => Self::ruled(facts!("tdif"), "WAYS"),
            "skewed-matrix" => Self::ruled(facts!("skewed_matrix"), "WAYS*SIZE"),
            "phase" => Self::ruled(facts!("phase"), "WAYS*SIZE+W+1"),
            "tree-plru" => Self::ruled(facts!("tree_plru"), "2**W"),
            "bit-plru" => Self::ruled(facts!("bit_plru"), "WAYS"),
            "fifo" => Self::ruled(facts!("fifo"), "W").without_ranks(),
            "random" => Self::ruled(facts!("random"), "17").without_ranks(),
            "srrip" => Self::ruled(facts!("srrip"), "2*WAYS").without_ranks(),
            _ => return None,
        })
    }
}

/// Whether the solver takes either seconds or hours, by the luck of the form that it is given.
pub(super) fn is_erratic(unit: &Unit) -> bool {
    unit.scheme().name() == "linked-list"
}

/// The invariant of the module that `lrugen` generates, if `design` may be like that.
pub(super) fn of(design: &Design) -> Option<String> {
    let parts = Parts::of(design.unit).filter(|_| design.is_like_generated)?;
    // The text may have been written for another size, or by another release.
    let writes_late = design.verilog.contains("late_write_q");
    Some(Ghosts { unit: design.unit, inside: design.inside(), writes_late, parts }.to_string())
}
