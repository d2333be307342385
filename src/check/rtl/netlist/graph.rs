//! Logic of three values: 0, 1 and X.
//!
//! Nothing here cancels a signal against its inverse, as `x & ~x` is X in a simulator.

use std::hash::Hash;
use std::ops::Not;

use rustc_hash::FxHashMap;

/// A graph of this size takes about half a gigabyte.
pub(crate) const MAX_NODES: usize = 1 << 23;

/// A node of a graph, or its inverse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bit(u32);

impl Bit {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub fn of_node(node: usize) -> Self {
        Self(2 * node as u32)
    }

    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }

    pub fn constant(self) -> Option<bool> {
        (self.0 < 2).then_some(self.0 == 1)
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Node<L> {
    Zero,
    Leaf(L),
    And(Bit, Bit),
    /// The second if the first is 1, and the third if it is 0. If it is X, what both agree on.
    Mux(Bit, Bit, Bit),
}

/// Each node comes after those that it reads.
#[derive(Debug, Clone)]
pub(crate) struct Graph<L> {
    pub nodes: Vec<Node<L>>,
    known: FxHashMap<Node<L>, Bit>,
}

impl<L> Default for Graph<L> {
    fn default() -> Self {
        Self { nodes: vec![Node::Zero], known: FxHashMap::default() }
    }
}

impl<L: Copy + Eq + Hash> Graph<L> {
    fn add(&mut self, node: Node<L>) -> Bit {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Bit::of_node(self.nodes.len() - 1)
        })
    }

    pub fn leaf(&mut self, leaf: L) -> Bit {
        self.add(Node::Leaf(leaf))
    }

    /// The leaf that `bit` is, or is the inverse of.
    pub fn leaf_of(&self, bit: Bit) -> Option<L> {
        if let Node::Leaf(leaf) = self.nodes[bit.node()] { Some(leaf) } else { None }
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        match (a.min(b), a.max(b)) {
            (Bit::ZERO, _) => Bit::ZERO,
            (low, high) if low == Bit::ONE || low == high => high,
            (low, high) => self.add(Node::And(low, high)),
        }
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        self.mux(a.min(b), !a.max(b), a.max(b))
    }

    pub fn mux(&mut self, select: Bit, high: Bit, low: Bit) -> Bit {
        match (select.constant(), high.constant(), low.constant()) {
            _ if high == low => high,
            (Some(select), ..) => [low, high][usize::from(select)],
            (_, Some(true), _) => self.or(select, low),
            (_, Some(false), _) => self.and(!select, low),
            (_, _, Some(true)) => self.or(!select, high),
            (_, _, Some(false)) => self.and(select, high),
            _ if select.is_inverted() => self.add(Node::Mux(!select, low, high)),
            _ => self.add(Node::Mux(select, high, low)),
        }
    }

    /// The value of every node in `logic`.
    pub fn evaluate<G: Logic>(
        &self,
        logic: &mut G,
        mut leaf: impl FnMut(&mut G, L) -> G::Value,
    ) -> Values<G> {
        let mut values = Values::<G>(Vec::with_capacity(self.nodes.len()));
        for node in &self.nodes {
            values.0.push(match *node {
                Node::Zero => G::ZERO,
                Node::Leaf(own) => leaf(logic, own),
                Node::And(a, b) => logic.and(values.of(a), values.of(b)),
                Node::Mux(s, a, b) => logic.mux(values.of(s), values.of(a), values.of(b)),
            });
        }
        values
    }
}

/// A meaning for the gates of a graph.
pub(crate) trait Logic {
    type Value: Copy;
    const ZERO: Self::Value;

    fn not(value: Self::Value) -> Self::Value;
    fn and(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn mux(&mut self, select: Self::Value, high: Self::Value, low: Self::Value) -> Self::Value;
}

pub(crate) struct Values<G: Logic>(Vec<G::Value>);

impl<G: Logic> Values<G> {
    pub fn of(&self, bit: Bit) -> G::Value {
        let value = self.0[bit.node()];
        if bit.is_inverted() { G::not(value) } else { value }
    }
}

/// Evaluating one graph in another copies it.
impl<L: Copy + Eq + Hash> Logic for Graph<L> {
    type Value = Bit;
    const ZERO: Bit = Bit::ZERO;

    fn not(value: Bit) -> Bit {
        !value
    }

    fn and(&mut self, a: Bit, b: Bit) -> Bit {
        Graph::and(self, a, b)
    }

    fn mux(&mut self, select: Bit, high: Bit, low: Bit) -> Bit {
        Graph::mux(self, select, high, low)
    }
}
