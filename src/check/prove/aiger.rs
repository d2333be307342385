//! A binary AIGER file.

use std::ops::Range;
use std::path::Path;

use crate::check::rtl::netlist::{Bit, Logic};

/// An and-inverter graph whose latches start at zero. A literal is twice a node, plus one if inverted.
pub(super) struct Graph {
    inputs: usize,
    latches: Vec<usize>,
    outputs: Vec<usize>,
    gates: Vec<[usize; 2]>,
    /// The gates as the file has them.
    encoded: Vec<u8>,
}

impl Graph {
    pub fn read(path: &Path) -> Option<Self> {
        Self::parse(&std::fs::read(path).ok()?)
    }

    fn parse(mut bytes: &[u8]) -> Option<Self> {
        let header = take_line(&mut bytes)?.strip_prefix("aig ")?;
        let counts: Vec<usize> = header.split(' ').map_while(|word| word.parse().ok()).collect();
        let &[_, inputs, latches, outputs, gates] = counts.as_slice() else { return None };
        let mut literals = |count: usize| -> Option<Vec<usize>> {
            (0..count).map(|_| take_line(&mut bytes)?.split(' ').next()?.parse().ok()).collect()
        };
        let (latches, outputs) = (literals(latches)?, literals(outputs)?);
        let (first_gate, encoded) = (1 + inputs + latches.len(), bytes);
        let gate = |node: usize| {
            let left = (2 * node).checked_sub(take_number(&mut bytes)?)?;
            Some([left, left.checked_sub(take_number(&mut bytes)?)?])
        };
        let gates = (first_gate..first_gate + gates).map(gate).collect::<Option<_>>()?;
        let encoded = encoded[..encoded.len() - bytes.len()].to_vec();
        Some(Self { inputs, latches, outputs, gates, encoded })
    }

    /// The nodes are the constant, the inputs, the latches and then the gates.
    pub fn new(
        inputs: usize,
        latches: Vec<usize>,
        outputs: Vec<usize>,
        gates: Vec<[usize; 2]>,
    ) -> Self {
        let mut encoded = Vec::new();
        for (node, &[a, b]) in (1 + inputs + latches.len()..).zip(&gates) {
            for mut number in [2 * node - a.max(b), a.abs_diff(b)] {
                while number >= 0x80 {
                    encoded.push(number as u8 | 0x80);
                    number >>= 7;
                }
                encoded.push(number as u8);
            }
        }
        Self { inputs, latches, outputs, gates, encoded }
    }

    /// Builds its gates in `logic`, and gives its outputs and the next value of each latch.
    pub fn copy(
        &self,
        logic: &mut impl Logic<Value = Bit>,
        inputs: &[Bit],
        latches: &[Bit],
    ) -> [Vec<Bit>; 2] {
        let mut nodes = [&[Bit::ZERO], inputs, latches].concat();
        let bit = |nodes: &[Bit], literal: usize| nodes[literal / 2].inverted_if(literal % 2 == 1);
        for &[a, b] in &self.gates {
            nodes.push(logic.and(bit(&nodes, a), bit(&nodes, b)));
        }
        [&self.outputs, &self.latches].map(|all| all.iter().map(|&it| bit(&nodes, it)).collect())
    }

    pub fn latch_count(&self) -> usize {
        self.latches.len()
    }

    /// The file again, with only these outputs. ABC's own commands for that differ by version.
    pub fn with_outputs(&self, outputs: Range<usize>) -> Vec<u8> {
        let (inputs, latches, gates) = (self.inputs, self.latches.len(), self.gates.len());
        let nodes = inputs + latches + gates;
        let header = format!("aig {nodes} {inputs} {latches} {} {gates}\n", outputs.len());
        let literals = self.latches.iter().chain(&self.outputs[outputs]);
        let lines: String = literals.map(|literal| format!("{literal}\n")).collect();
        [header.as_bytes(), lines.as_bytes(), &self.encoded].concat()
    }

    /// Whether every output is the constant zero.
    pub fn is_silent(&self) -> bool {
        self.outputs.iter().all(|&literal| literal == 0)
    }

    pub fn input_count(&self) -> usize {
        self.inputs
    }

    pub fn output_count(&self) -> usize {
        self.outputs.len()
    }

    /// The input that `output` merely repeats.
    pub fn input_behind(&self, output: usize) -> Option<usize> {
        let literal = Some(self.outputs[output]).filter(|literal| literal & 1 == 0)?;
        (literal / 2).checked_sub(1).filter(|&input| input < self.inputs)
    }

    /// The part of the graph that the first `outputs` outputs depend on.
    pub fn cone(&self, outputs: usize) -> Cone {
        let first_latch = 1 + self.inputs;
        let first_gate = first_latch + self.latches.len();
        let mut needed = vec![false; first_gate + self.gates.len()];
        let mut pending = self.outputs[..outputs].to_vec();
        while let Some(literal) = pending.pop() {
            let node = literal / 2;
            if std::mem::replace(&mut needed[node], true) || node < first_latch {
                continue;
            }
            match node.checked_sub(first_gate) {
                Some(gate) => pending.extend(self.gates[gate]),
                None => pending.push(self.latches[node - first_latch]),
            }
        }
        let gates = (first_gate..).zip(&self.gates).filter(|&(node, _)| needed[node]);
        let latches = (first_latch..).zip(&self.latches).filter(|&(node, _)| needed[node]);
        Cone {
            nodes: needed.len(),
            gates: gates.map(|(node, &[left, right])| [node, left, right]).collect(),
            latches: latches.map(|(node, &next)| [node, next]).collect(),
            outputs: self.outputs[..outputs].to_vec(),
        }
    }
}

/// Node 0 is the constant zero, and the inputs follow it.
pub(super) struct Cone {
    pub nodes: usize,
    /// A node and its two literals, each after those that it reads.
    pub gates: Vec<[usize; 3]>,
    /// A node and the literal of its next value.
    pub latches: Vec<[usize; 2]>,
    pub outputs: Vec<usize>,
}

fn take_line<'a>(bytes: &mut &'a [u8]) -> Option<&'a str> {
    let (line, rest) = bytes.split_at(memchr::memchr(b'\n', bytes)?);
    *bytes = &rest[1..];
    std::str::from_utf8(line).ok()
}

/// Seven bits to a byte, the lowest first.
fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let (number, rest) = bytes.split_at(bytes.iter().position(|byte| byte & 0x80 == 0)? + 1);
    *bytes = rest;
    Some(number.iter().rev().fold(0, |sum, byte| sum << 7 | usize::from(byte & 0x7f)))
}
