//! A binary AIGER file, read so that a solver's counterexample can be replayed.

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

    /// The outputs in each cycle, given all the inputs in each.
    pub fn simulate(&self, cycles: &[Vec<bool>]) -> Vec<Vec<bool>> {
        let value = |nodes: &[bool], literal: usize| nodes[literal / 2] ^ (literal % 2 == 1);
        let mut state = vec![false; self.latches.len()];
        let step = |inputs: &Vec<bool>| {
            let mut nodes = [&[false], inputs.as_slice(), &state].concat();
            for &[left, right] in &self.gates {
                nodes.push(value(&nodes, left) && value(&nodes, right));
            }
            state = self.latches.iter().map(|&next| value(&nodes, next)).collect();
            self.outputs.iter().map(|&output| value(&nodes, output)).collect()
        };
        cycles.iter().map(step).collect()
    }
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
