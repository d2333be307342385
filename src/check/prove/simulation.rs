//! Plays inputs through a graph, in 64 runs at once: each bit of a word is its own run.

use super::aiger::Cone;

pub(super) struct Simulation {
    cone: Cone,
    nodes: Vec<u64>,
}

impl Simulation {
    /// At power-up.
    pub fn new(cone: Cone) -> Self {
        Self { nodes: vec![0; cone.nodes], cone }
    }

    /// The outputs in the next cycle, given all its inputs.
    pub fn step(&mut self, inputs: &[u64]) -> Vec<u64> {
        let (cone, nodes) = (&self.cone, &mut self.nodes[..]);
        nodes[1..=inputs.len()].copy_from_slice(inputs);
        for &[node, left, right] in &cone.gates {
            nodes[node] = value(nodes, left) & value(nodes, right);
        }
        let outputs = cone.outputs.iter().map(|&literal| value(nodes, literal)).collect();
        let state: Vec<u64> = cone.latches.iter().map(|&[_, next]| value(nodes, next)).collect();
        for (&[node, _], word) in cone.latches.iter().zip(state) {
            nodes[node] = word;
        }
        outputs
    }
}

fn value(nodes: &[u64], literal: usize) -> u64 {
    if literal & 1 == 0 { nodes[literal >> 1] } else { !nodes[literal >> 1] }
}
