//! Simulates a circuit with no delays, and adds up the energy of every net that changes.

use super::circuit::{Circuit, Logic};
use super::netlist::Bit;
use crate::common::bits::Bits;

pub(super) struct Simulator<'a> {
    circuit: &'a Circuit<'a>,
    values: Vec<bool>,
    /// For each net, the places of the logic that reads it.
    readers: Vec<Vec<usize>>,
    /// A bit for each piece of logic whose inputs have changed.
    stale: Vec<u64>,
    pub picojoules: f64,
}

impl<'a> Simulator<'a> {
    /// Every flip-flop starts at zero.
    pub fn new(circuit: &'a Circuit<'a>) -> Self {
        let mut values = vec![false; circuit.picojoules.len()];
        let mut readers = vec![Vec::new(); values.len()];
        values[Bit::Constant('1').index()] = true;
        for flop in circuit.clocks.iter().flat_map(|clock| &clock.flops) {
            values[flop.state[1]] = true;
        }
        for (place, (logic, net)) in circuit.logic.iter().enumerate() {
            values[*net] = logic.value(&values);
            logic.inputs.iter().for_each(|&input| readers[input].push(place));
        }
        let stale = vec![0; circuit.logic.len().div_ceil(64)];
        Self { circuit, values, readers, stale, picojoules: 0.0 }
    }

    pub fn read(&self, port: &[Bit]) -> Bits {
        port.iter().map(|bit| self.values[bit.index()]).collect()
    }

    pub fn drive(&mut self, port: &[Bit], value: &Bits) {
        port.iter().enumerate().for_each(|(at, bit)| self.set(bit.index(), value.bit(at)));
    }

    /// The place of the clock of a flip-flop that takes one of these bits.
    pub fn clock_that_takes(&self, port: &[Bit]) -> Option<usize> {
        let takes = |next: &Logic| port.iter().any(|bit| next.inputs.contains(&bit.index()));
        self.circuit
            .clocks
            .iter()
            .position(|clock| clock.flops.iter().any(|flop| takes(&flop.next)))
    }

    /// Whether the next edge reaches the clock at that place.
    pub fn will_pulse(&self, clock: usize) -> bool {
        let gate = self.circuit.clocks[clock].gate;
        gate.is_none_or(|(parent, enable)| self.values[enable] && self.will_pulse(parent))
    }

    /// A rise and a fall of the clock. Only `in_reset` are flip-flops looked at that get no pulse.
    pub fn pulse(&mut self, in_reset: bool) {
        self.settle();
        let mut changes = Vec::new();
        for (place, clock) in self.circuit.clocks.iter().enumerate() {
            let pulses = self.will_pulse(place);
            if pulses {
                self.picojoules += 2.0 * self.circuit.picojoules[clock.net];
            } else if !in_reset {
                continue;
            }
            for flop in &clock.flops {
                let is_on =
                    |pin: &Option<Logic>| pin.as_ref().is_some_and(|it| it.value(&self.values));
                let now = self.values[flop.state[0]];
                let clocked = if pulses { flop.next.value(&self.values) } else { now };
                if now != (!is_on(&flop.clear) && (is_on(&flop.preset) || clocked)) {
                    changes.extend(flop.state);
                }
            }
        }
        changes.into_iter().for_each(|net| self.set(net, !self.values[net]));
        self.settle();
    }

    fn set(&mut self, net: usize, value: bool) {
        if self.values[net] != value {
            self.values[net] = value;
            self.picojoules += self.circuit.picojoules[net];
            self.readers[net].iter().for_each(|place| self.stale[place / 64] |= 1 << (place % 64));
        }
    }

    /// Logic is in order, so each piece is evaluated at most once, and nothing glitches.
    fn settle(&mut self) {
        for word in 0..self.stale.len() {
            while self.stale[word] != 0 {
                let place = word * 64 + self.stale[word].trailing_zeros() as usize;
                self.stale[word] &= self.stale[word] - 1;
                let (logic, net) = &self.circuit.logic[place];
                self.set(*net, logic.value(&self.values));
            }
        }
    }
}
