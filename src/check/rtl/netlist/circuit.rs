//! A netlist: gates between inputs, flip-flops and outputs.

use super::doubt::Doubt;
use super::graph::{Bit, Graph, Node};
use super::words::Word;

/// Inputs that the module does not have: whether a clock edge ends this cycle, and the watched set.
pub(crate) const TICK: &str = "(tick)";
pub(crate) const WATCHED: &str = "(watched)";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    /// The index of an input, and a bit of it.
    Input(usize, usize),
    State(usize),
    /// X, for the doubt with this index.
    Unknown(usize),
    /// 0 or 1, as the solver likes.
    Free(usize),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Bus {
    pub name: String,
    pub bits: Word,
}

/// One flip-flop.
#[derive(Debug, Clone)]
pub(crate) struct Register {
    /// Its variable, and its place among all the bits of that.
    pub path: String,
    pub bit: usize,
    /// For an array, the bits of an element and the lowest index.
    pub word_bits: usize,
    pub first_word: i64,
    /// The doubt about its first value.
    pub power_up: usize,
    pub next: Bit,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Netlist {
    pub graph: Graph<Leaf>,
    pub inputs: Vec<String>,
    pub outputs: Vec<Bus>,
    pub registers: Vec<Register>,
    pub doubts: Vec<Doubt>,
    /// Whether registers start at X. Otherwise they start at any value, as in hardware.
    pub has_unknowns: bool,
}

impl Netlist {
    pub fn input(&mut self, name: &str, bit: usize) -> Bit {
        let port = self.inputs.iter().position(|input| input == name).unwrap_or_else(|| {
            self.inputs.push(name.to_owned());
            self.inputs.len() - 1
        });
        self.graph.leaf(Leaf::Input(port, bit))
    }

    pub fn output(&self, name: &str) -> Option<&[Bit]> {
        self.outputs.iter().find(|output| output.name == name).map(|output| &output.bits[..])
    }

    /// Whether the two are the same gate for gate, as when their texts differ only in what observes.
    pub fn is_identical(&self, other: &Self) -> bool {
        let nexts = |netlist: &Self| netlist.registers.iter().map(|it| it.next).collect::<Word>();
        let is_same = |(a, b): (&Node<Leaf>, &Node<Leaf>)| {
            a == b || matches!((a, b), (Node::Leaf(Leaf::Unknown(_)), Node::Leaf(Leaf::Unknown(_))))
        };
        self.graph.nodes.len() == other.graph.nodes.len()
            && self.graph.nodes.iter().zip(&other.graph.nodes).all(is_same)
            && (&self.inputs, &self.outputs, nexts(self))
                == (&other.inputs, &other.outputs, nexts(other))
    }
}

/// Logic is followed by recursion, as deep as its longest path.
pub(super) fn with_deep_stack<T: Send>(build: impl Fn() -> T + Sync) -> T {
    const STACK_BYTES: usize = 256 << 20;
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &build) {
            Ok(thread) => thread.join().unwrap_or_else(|it| std::panic::resume_unwind(it)),
            Err(_) => build(),
        }
    })
}
