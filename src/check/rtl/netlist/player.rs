//! Simulates a netlist, in 64 runs at once, or in one that remembers where each X came from.

use super::circuit::{Leaf, Netlist, TICK};
use super::doubt::Doubt;
use super::graph::Logic;

/// The runs in which a signal is surely 1, and those in which it is surely 0.
pub(crate) type Lanes = [u64; 2];

pub(crate) fn known(ones: u64) -> Lanes {
    [ones, !ones]
}

struct Parallel;

impl Logic for Parallel {
    type Value = Lanes;
    const ZERO: Lanes = [0, u64::MAX];

    fn not(value: Lanes) -> Lanes {
        [value[1], value[0]]
    }

    fn and(&mut self, a: Lanes, b: Lanes) -> Lanes {
        [a[0] & b[0], a[1] | b[1]]
    }

    fn mux(&mut self, select: Lanes, high: Lanes, low: Lanes) -> Lanes {
        let rail = |at: usize| select[0] & high[at] | select[1] & low[at] | high[at] & low[at];
        [rail(0), rail(1)]
    }
}

pub(crate) struct Player<'a> {
    netlist: &'a Netlist,
    pub state: Vec<Lanes>,
}

impl<'a> Player<'a> {
    /// At power-up, when every register is X.
    pub fn new(netlist: &'a Netlist) -> Self {
        Self { netlist, state: vec![[0; 2]; netlist.registers.len()] }
    }

    /// The bits of each output in this cycle, given each bit of each input. An edge then ends it.
    pub fn step(&mut self, mut input: impl FnMut(&str, usize) -> Lanes) -> Vec<Vec<Lanes>> {
        let netlist = self.netlist;
        let values = netlist.graph.evaluate(&mut Parallel, |_, leaf| match leaf {
            Leaf::Input(port, _) if netlist.inputs[port] == TICK => known(u64::MAX),
            Leaf::Input(port, bit) => input(&netlist.inputs[port], bit),
            Leaf::State(register) => self.state[register],
            Leaf::Unknown(_) | Leaf::Free(_) => [0; 2],
        });
        self.state = netlist.registers.iter().map(|register| values.of(register.next)).collect();
        let bus = |bits: &[_]| bits.iter().map(|&bit| values.of(bit)).collect();
        netlist.outputs.iter().map(|output| bus(&output.bits)).collect()
    }
}

/// A value, or the index of the doubt that has made it X.
struct Blame;

impl Logic for Blame {
    type Value = Result<bool, usize>;
    const ZERO: Self::Value = Ok(false);

    fn not(value: Self::Value) -> Self::Value {
        value.map(|value| !value)
    }

    fn and(&mut self, a: Self::Value, b: Self::Value) -> Self::Value {
        if b == Ok(false) || a == Ok(true) { b } else { a }
    }

    fn mux(&mut self, select: Self::Value, high: Self::Value, low: Self::Value) -> Self::Value {
        match select {
            _ if high == low => high,
            Ok(is_high) => [low, high][usize::from(is_high)],
            Err(_) => select,
        }
    }
}

impl Netlist {
    /// Why `output` is X in the last of `cycles`, if it is.
    pub fn blame(
        &self,
        output: &str,
        cycles: usize,
        input: impl Fn(usize, &str, usize) -> bool,
    ) -> Option<&Doubt> {
        let mut state: Vec<_> = self.registers.iter().map(|it| Err(it.power_up)).collect();
        let mut doubt = None;
        for cycle in 0..cycles {
            let values = self.graph.evaluate(&mut Blame, |_, leaf| match leaf {
                Leaf::Input(port, bit) => Ok(input(cycle, &self.inputs[port], bit)),
                Leaf::State(register) => state[register],
                Leaf::Unknown(doubt) => Err(doubt),
                Leaf::Free(_) => Ok(false),
            });
            doubt = self.output(output)?.iter().find_map(|&bit| values.of(bit).err());
            state = self.registers.iter().map(|register| values.of(register.next)).collect();
        }
        self.doubts.get(doubt?)
    }
}
