//! Inputs that break a rule, as a table and as a waveform.

use std::collections::HashMap;
use std::fmt::Write;

use super::claim::Claim;
use super::model::{Model, Signal};
use super::simulation::Simulation;
use crate::common::bits::Bits;
use crate::common::error::{Error, Result};
use crate::common::report::Table;

/// Ports that have a bit for each way or port read best in binary.
const MASKS: [&str; 4] = ["touch", "hit", "empty", "locked"];
const STATES: [&str; 5] = ["state", "next_state", "write_mask", "write_data", "unread"];
/// The table leaves out the middle of a longer wait for `ready`.
const LONGEST_WAIT_SHOWN: usize = 8;
/// Of a run that is over twice as long, it has only so many last cycles. The waveform has all.
const LAST_CYCLES_SHOWN: usize = 32;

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
        let mut simulation = Simulation::new(model.graph.cone(model.steps.start));
        let step = |bits: &Vec<bool>| -> Vec<bool> {
            let words: Vec<u64> = bits.iter().map(|&bit| u64::from(bit)).collect();
            simulation.step(&words).iter().map(|word| word & 1 == 1).collect()
        };
        let outputs: Vec<Vec<bool>> = inputs.iter().map(step).collect();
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
        let asserted = if claim.has_port("rst_n") { "0" } else { "1" };
        let cycles = outputs[..=last].iter().map(values).skip_while(|values| values[0] != asserted);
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

    /// The value of each signal in each cycle.
    pub(super) fn inputs(&self) -> Vec<HashMap<&'static str, Bits>> {
        let named = |values: &Vec<String>| {
            let bits =
                values.iter().map(|bits| bits.bytes().rev().map(|bit| bit == b'1').collect());
            self.signals.iter().map(|signal| signal.name).zip(bits).collect()
        };
        self.cycles.iter().map(named).collect()
    }

    /// Those that the broken rule is about.
    pub(super) fn outputs(&self) -> &'static [&'static str] {
        match self.rule {
            "ready_comes_and_stays" => &["ready"],
            "idle_keeps_state" => &["next_state"],
            "mask_gives_next_state" | "hit_needs_no_state" => {
                &["write_mask", "write_data", "next_state"]
            }
            _ => &["victim", "no_victim"],
        }
    }

    /// Whether a simulator breaks the rule too. `seen` is its last cycle, with `None` for X.
    pub(super) fn is_shown_by(&self, seen: &HashMap<&str, Option<Bits>>, any_start: bool) -> bool {
        let last = &self.cycles[self.depth()];
        let own = |name: &str| {
            let at = self.signals.iter().position(|signal| signal.name == name)?;
            Some(last[at].bytes().rev().map(|bit| bit == b'1').collect::<Bits>())
        };
        let fails = |check: &str| {
            seen.get(check).is_some_and(|it| !it.as_ref().is_some_and(|it| it.bit(0)))
        };
        let is_as_here =
            |name: &&str| seen.get(name).is_none_or(|it| it.is_none() || *it == own(name));
        match self.rule {
            "idle_keeps_state" => fails("idle_keeps_state"),
            "mask_gives_next_state" => fails("write_gives_next_state"),
            "hit_needs_no_state" => fails("hit_ignores_state"),
            "victim_ignores_the_access" => fails("choice_ignores_access"),
            "victim_is_oldest" if !any_start && !self.one_hot => {
                seen.get("victim") != Some(&own("oldest"))
            }
            _ => self.outputs().iter().all(is_as_here),
        }
    }

    pub fn table(&self) -> Table {
        let names = self.signals.iter().map(|signal| signal.name);
        let mut table = Table::new(["cycle"].into_iter().chain(names));
        let ready = self.signals.iter().position(|signal| signal.name == "ready");
        let is_waiting = |values: &&Vec<String>| ready.is_some_and(|ready| values[ready] == "0");
        let wait = self.cycles[1..].iter().take_while(is_waiting).count();
        let skipped = match self.depth() {
            depth if depth - wait > 2 * LAST_CYCLES_SHOWN => 2..depth + 1 - LAST_CYCLES_SHOWN,
            _ if wait > LONGEST_WAIT_SHOWN => 2..wait,
            _ => 0..0,
        };
        for (cycle, values) in self.cycles.iter().enumerate() {
            if skipped.contains(&cycle) {
                if cycle == skipped.start {
                    table.push(vec!["...".to_owned(); 1 + values.len()]);
                }
                continue;
            }
            let cells = self.signals.iter().enumerate().map(|(index, signal)| {
                // Before the reset's edge, the outputs mean nothing.
                if cycle == 0 && ["victim", "oldest", "expected", "watched"].contains(&signal.name)
                {
                    return "-".to_owned();
                }
                self.cell(signal.name, &values[index])
            });
            table.push([cycle.to_string()].into_iter().chain(cells));
        }
        table
    }

    /// A signal for several ports is split at commas, with port 0 last as in Verilog.
    fn cell(&self, name: &str, bits: &str) -> String {
        let as_wide_as = match name {
            "way" => "victim",
            "touch_set" => "set_index",
            _ => name,
        };
        let like = self.signals.iter().find(|signal| signal.name == as_wide_as);
        let width = like.map_or(bits.len(), |signal| signal.bits);
        let is_mask = MASKS.contains(&name)
            || STATES.contains(&name)
            || (self.one_hot && as_wide_as == "victim");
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
        let tick = self.signals.iter().position(|signal| signal.name == "tick");
        let mut has_edge = false;
        for (cycle, values) in self.cycles.iter().enumerate() {
            let _ = writeln!(vcd, "#{}\n{}c", 10 * cycle, u8::from(has_edge));
            has_edge = tick.is_none_or(|tick| values[tick] == "1");
            for (code, bits) in values.iter().enumerate() {
                let _ = writeln!(vcd, "b{bits} s{code}");
            }
            let _ = writeln!(vcd, "#{}\n0c", 10 * cycle + 5);
        }
        vcd + &format!("#{}\n1c\n", 10 * self.cycles.len())
    }
}
