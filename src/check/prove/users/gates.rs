//! Logic of two values, from which the questions for the solver are built.

use crate::check::prove::aiger;
use crate::check::rtl::netlist::{Bit, Graph, Logic, Node, Word};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Wire {
    Input(usize),
    Latch(usize),
}

#[derive(Clone, Default)]
pub(super) struct Gates {
    pub graph: Graph<Wire>,
    pub inputs: usize,
    /// The next value of each latch. They start at zero.
    pub next: Word,
}

/// Whether a signal is surely 1, and whether it is surely 0. It is X if neither.
pub(super) type Rails = [Bit; 2];
pub(super) const UNKNOWN: Rails = [Bit::ZERO; 2];

pub(super) fn rails(bit: Bit) -> Rails {
    [bit, !bit]
}

impl Gates {
    pub fn input(&mut self) -> Bit {
        self.inputs += 1;
        self.graph.leaf(Wire::Input(self.inputs - 1))
    }

    pub fn latch(&mut self) -> Bit {
        self.next.push(Bit::ZERO);
        self.graph.leaf(Wire::Latch(self.next.len() - 1))
    }

    pub fn set_next(&mut self, latch: Bit, next: Bit) {
        if let Some(Wire::Latch(index)) = self.graph.leaf_of(latch) {
            self.next[index] = next;
        }
    }

    pub fn is_unknown(&mut self, [one, zero]: Rails) -> Bit {
        if one == !zero { Bit::ZERO } else { self.graph.and(!one, !zero) }
    }

    /// With all the inputs and latches, and only the gates that are needed.
    pub fn to_aiger(&self, outputs: &[Bit]) -> aiger::Graph {
        let nodes = &self.graph.nodes;
        let mut is_needed = vec![false; nodes.len()];
        outputs.iter().chain(&self.next).for_each(|bit| is_needed[bit.node()] = true);
        for (at, node) in nodes.iter().enumerate().rev() {
            let operands = match *node {
                Node::And(a, b) if is_needed[at] => [a, b, b],
                Node::Mux(select, high, low) if is_needed[at] => [select, high, low],
                _ => continue,
            };
            operands.iter().for_each(|bit| is_needed[bit.node()] = true);
        }
        let (mut literals, mut gates) = (vec![0; nodes.len()], Vec::new());
        let literal =
            |literals: &[usize], bit: Bit| literals[bit.node()] ^ usize::from(bit.is_inverted());
        let mut and = |a: usize, b: usize| {
            gates.push([a, b]);
            2 * (self.inputs + self.next.len() + gates.len())
        };
        for (at, node) in nodes.iter().enumerate().filter(|&(at, _)| is_needed[at]) {
            let of = |bit| literal(&literals, bit);
            literals[at] = match *node {
                Node::Zero => 0,
                Node::Leaf(Wire::Input(index)) => 2 * (1 + index),
                Node::Leaf(Wire::Latch(index)) => 2 * (1 + self.inputs + index),
                Node::And(a, b) => and(of(a), of(b)),
                Node::Mux(select, high, low) => {
                    let (high, low) = (and(of(select), of(high)), and(of(!select), of(low)));
                    and(high ^ 1, low ^ 1) ^ 1
                }
            };
        }
        let all = |bits: &[Bit]| bits.iter().map(|&bit| literal(&literals, bit)).collect();
        aiger::Graph::new(self.inputs, all(&self.next), all(outputs), gates)
    }
}

/// Where no X can reach, one rail is the inverse of the other, and they cost no more than one.
impl Logic for Gates {
    type Value = Rails;
    const ZERO: Rails = [Bit::ZERO, Bit::ONE];

    fn not([one, zero]: Rails) -> Rails {
        [zero, one]
    }

    fn and(&mut self, a: Rails, b: Rails) -> Rails {
        if a == Self::not(b) && a[0] == !a[1] {
            return Self::ZERO;
        }
        [self.graph.and(a[0], b[0]), self.graph.or(a[1], b[1])]
    }

    fn mux(&mut self, select: Rails, high: Rails, low: Rails) -> Rails {
        let graph = &mut self.graph;
        if select[0] == !select[1] {
            let one = graph.mux(select[0], high[0], low[0]);
            return [one, !graph.mux(select[0], !high[1], !low[1])];
        }
        [0, 1].map(|rail| {
            let cases = [(select[0], high[rail]), (select[1], low[rail]), (high[rail], low[rail])];
            let cases = cases.map(|(a, b)| graph.and(a, b));
            graph.any(&cases)
        })
    }
}
