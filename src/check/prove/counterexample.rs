//! Inputs that break a rule, as a table and as a waveform.

use std::fmt::Write;

use super::claim::Claim;
use super::model::{Model, Signal};
use crate::common::error::{Error, Result};
use crate::common::report::Table;

/// Ports that have a bit for each way or port read best in binary.
const MASKS: [&str; 6] = ["touch", "hit", "empty", "locked", "state", "next_state"];

/// The cycles from a reset to the first broken rule.
pub(crate) struct Counterexample {
    pub rule: &'static str,
    signals: Vec<Signal>,
    /// For each cycle and signal, its bits with the highest first.
    cycles: Vec<Vec<String>>,
    one_hot: bool,
}

impl Counterexample {
    /// Replays the solver's inputs, so that only a real failure is reported.
    pub(super) fn replay(model: &Model, claim: &Claim, inputs: &[Vec<bool>]) -> Result<Self> {
        let words = |bits: &Vec<bool>| bits.iter().map(|&bit| u64::from(bit)).collect();
        let inputs: Vec<Vec<u64>> = inputs.iter().map(words).collect();
        let first_run = |words: Vec<u64>| words.iter().map(|word| word & 1 == 1).collect();
        let outputs: Vec<Vec<bool>> = model.graph.simulate(&inputs).map(first_run).collect();
        let broken = |(cycle, outputs): (usize, &Vec<bool>)| {
            Some((cycle, outputs[model.broken.clone()].iter().position(|&broken| broken)?))
        };
        let Some((last, rule)) = outputs.iter().enumerate().find_map(broken) else {
            return Err(Error::Tool("ABC gave a counterexample that breaks no rule".into()));
        };
        let values = |outputs: &Vec<bool>| -> Vec<String> {
            let mut rest = &outputs[model.covered.end..];
            let take = |signal: &Signal| {
                let bits = rest.split_off(..signal.bits).unwrap_or_default();
                bits.iter().rev().map(|&bit| if bit { '1' } else { '0' }).collect()
            };
            model.shown.iter().map(take).collect()
        };
        let cycles = outputs[..=last].iter().map(values).skip_while(|values| values[0] != "1");
        Ok(Self {
            rule: claim.rules[rule],
            signals: model.shown.clone(),
            cycles: cycles.collect(),
            one_hot: claim.unit.options().one_hot,
        })
    }

    /// The cycles after the reset.
    pub fn depth(&self) -> usize {
        self.cycles.len() - 1
    }

    pub fn table(&self) -> Table {
        let names = self.signals.iter().map(|signal| signal.name);
        let mut table = Table::new(["cycle"].into_iter().chain(names));
        for (cycle, values) in self.cycles.iter().enumerate() {
            let cells = self.signals.iter().enumerate().map(|(index, signal)| {
                // Before the reset's edge, the outputs mean nothing.
                if cycle == 0 && ["victim", "oldest", "watched"].contains(&signal.name) {
                    return "-".to_owned();
                }
                self.cell(signal.name, &values[index])
            });
            table.push([cycle.to_string()].into_iter().chain(cells));
        }
        table
    }

    /// A `way` for several ports is split at commas, with port 0 last as in Verilog.
    fn cell(&self, name: &str, bits: &str) -> String {
        let victim = self.signals.iter().find(|signal| signal.name == "victim");
        let width = victim.filter(|_| name == "way").map_or(bits.len(), |victim| victim.bits);
        let is_mask = MASKS.contains(&name) || (self.one_hot && ["way", "victim"].contains(&name));
        let part = |start: usize| match &bits[start..start + width] {
            bits if is_mask => bits.to_owned(),
            bits => bits.bytes().fold(0, |sum, bit| 2 * sum + usize::from(bit == b'1')).to_string(),
        };
        (0..bits.len()).step_by(width).map(part).collect::<Vec<_>>().join(",")
    }

    /// A value change dump, with 10 ns to a cycle.
    pub fn waveform(&self) -> String {
        let mut vcd =
            "$timescale 1ns $end\n$scope module unit $end\n$var wire 1 c clk $end\n".to_owned();
        for (code, Signal { name, bits }) in self.signals.iter().enumerate() {
            let _ = writeln!(vcd, "$var wire {bits} s{code} {name} $end");
        }
        vcd += "$upscope $end\n$enddefinitions $end\n";
        for (cycle, values) in self.cycles.iter().enumerate() {
            let _ = writeln!(vcd, "#{}\n{}c", 10 * cycle, u8::from(cycle > 0));
            for (code, bits) in values.iter().enumerate() {
                let _ = writeln!(vcd, "b{bits} s{code}");
            }
            let _ = writeln!(vcd, "#{}\n0c", 10 * cycle + 5);
        }
        vcd + &format!("#{}\n1c\n", 10 * self.cycles.len())
    }
}
