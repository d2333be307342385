//! A binary AIGER file, read so that inputs can be played through it.

/// An and-inverter graph whose latches start at zero. A literal is twice a node, plus one if inverted.
pub(super) struct Graph {
    inputs: usize,
    latches: Vec<usize>,
    outputs: Vec<usize>,
    gates: Vec<[usize; 2]>,
}

impl Graph {
    pub fn parse(mut bytes: &[u8]) -> Option<Self> {
        let header = take_line(&mut bytes)?.strip_prefix("aig ")?;
        let counts: Vec<usize> = header.split(' ').map_while(|word| word.parse().ok()).collect();
        let &[_, inputs, latches, outputs, gates] = counts.as_slice() else { return None };
        let mut literals = |count: usize| -> Option<Vec<usize>> {
            (0..count).map(|_| take_line(&mut bytes)?.parse().ok()).collect()
        };
        let (latches, outputs) = (literals(latches)?, literals(outputs)?);
        let first_gate = 1 + inputs + latches.len();
        let gate = |node: usize| {
            let left = (2 * node).checked_sub(take_number(&mut bytes)?)?;
            Some([left, left.checked_sub(take_number(&mut bytes)?)?])
        };
        let gates = (first_gate..first_gate + gates).map(gate).collect::<Option<_>>()?;
        Some(Self { inputs, latches, outputs, gates })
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

    /// A simulation of only the part that the first `outputs` outputs depend on.
    pub fn simulation(&self, outputs: usize) -> Simulation<'_> {
        let first_gate = 1 + self.inputs + self.latches.len();
        let mut needed = vec![false; first_gate + self.gates.len()];
        let mut pending = self.outputs[..outputs].to_vec();
        while let Some(literal) = pending.pop() {
            let node = literal / 2;
            if std::mem::replace(&mut needed[node], true) || node <= self.inputs {
                continue;
            }
            match node.checked_sub(first_gate) {
                Some(gate) => pending.extend(self.gates[gate]),
                None => pending.push(self.latches[node - 1 - self.inputs]),
            }
        }
        let gates = (first_gate..).zip(&self.gates).filter(|&(node, _)| needed[node]);
        Simulation {
            graph: self,
            gates: gates.map(|(node, &[left, right])| [node, left, right]).collect(),
            outputs,
            nodes: vec![0; needed.len()],
        }
    }
}

/// A graph, cycle by cycle from power-up. Each bit of a word is its own run.
pub(super) struct Simulation<'a> {
    graph: &'a Graph,
    /// A node and its two literals.
    gates: Vec<[usize; 3]>,
    outputs: usize,
    nodes: Vec<u64>,
}

impl Simulation<'_> {
    /// The outputs in the next cycle, given all its inputs.
    pub fn step(&mut self, inputs: &[u64]) -> Vec<u64> {
        let (graph, nodes) = (self.graph, &mut self.nodes[..]);
        nodes[1..=graph.inputs].copy_from_slice(inputs);
        for &[node, left, right] in &self.gates {
            nodes[node] = value(nodes, left) & value(nodes, right);
        }
        let values = |literals: &[usize]| -> Vec<u64> {
            literals.iter().map(|&literal| value(nodes, literal)).collect()
        };
        let (outputs, state) = (values(&graph.outputs[..self.outputs]), values(&graph.latches));
        nodes[1 + graph.inputs..][..state.len()].copy_from_slice(&state);
        outputs
    }
}

fn value(nodes: &[u64], literal: usize) -> u64 {
    if literal & 1 == 0 { nodes[literal >> 1] } else { !nodes[literal >> 1] }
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
