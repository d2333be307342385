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
        (self.outputs[output] / 2).checked_sub(1).filter(|&input| input < self.inputs)
    }

    /// The outputs in each cycle, given all the inputs in each. Each bit of a word is its own run.
    pub fn simulate(&self, cycles: &[Vec<u64>]) -> impl Iterator<Item = Vec<u64>> {
        let value = |nodes: &[u64], literal: usize| match literal % 2 {
            0 => nodes[literal / 2],
            _ => !nodes[literal / 2],
        };
        let mut state = vec![0; self.latches.len()];
        cycles.iter().map(move |inputs| {
            let mut nodes = [&[0], inputs.as_slice(), &state].concat();
            for &[left, right] in &self.gates {
                nodes.push(value(&nodes, left) & value(&nodes, right));
            }
            state = self.latches.iter().map(|&next| value(&nodes, next)).collect();
            self.outputs.iter().map(|&output| value(&nodes, output)).collect()
        })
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
