//! A compiled simulation of some subjects, in any simulator.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::time::Duration;

use super::compare::{MARK, compare};
use super::outcome::Outcome;
use super::probe::Probe;
use super::settings::{Settings, Simulator};
use super::span::{PowerOn, Span};
use super::subject::Subject;
use super::vectors::VECTORS_FILE;
use super::{ghdl, icarus, verilator};
use crate::common::error::{Error, Result};
use crate::common::tool::{Limits, Run, WorkFolder};

pub(super) struct Bench {
    pub folder: WorkFolder,
    pub probes: Vec<Probe>,
    simulator: Simulator,
    timeout: Duration,
}

impl Bench {
    /// Verilator takes any number of subjects, and the others one.
    pub fn build(subjects: &[&Subject], settings: &Settings, traced: bool) -> Result<Self> {
        let Settings { simulator, timeout, .. } = *settings;
        let folder = WorkFolder::temporary()?;
        let (mut probes, mut files, mut names) = (Vec::new(), Vec::new(), BTreeSet::new());
        for (index, subject) in subjects.iter().enumerate() {
            let mut probe = Probe::new(subject, simulator);
            let is_vhdl = simulator == Simulator::Ghdl;
            let file = format!(
                "unit_{index}.{}",
                if is_vhdl { "vhd" } else { subject.dialect.extension() }
            );
            let mut text = subject.with_gate();
            if !names.insert(&subject.top) {
                probe.module = format!("lrugen_unit_{index}");
                text = renamed(&text, &subject.top, &probe.module);
            }
            if let Some(gate) = subject.gate.as_ref().filter(|gate| !names.insert(gate)) {
                text = renamed(&text, gate, &format!("lrugen_gate_{index}"));
            }
            folder.write(&file, text)?;
            probes.push(probe);
            files.push(file);
        }
        let limits = Limits::within(timeout);
        match simulator {
            Simulator::Verilator => verilator::build(&folder, &probes, &files, traced, &limits)?,
            Simulator::Ghdl => ghdl::build(&folder, &probes[0], &files[0], &limits)?,
            Simulator::Icarus => {
                icarus::build(&folder, &probes[0], &files[0], subjects[0].dialect, &limits)?
            }
        }
        Ok(Self { folder, probes, simulator, timeout })
    }

    fn simulation(&self, index: usize, mut span: Span) -> Result<Run<'_>> {
        // The model cannot know what a unit that is never cleared starts with. `prove` takes any start.
        if self.probes[index].unit.never_clears() {
            span.power_on = PowerOn::Zeros;
        }
        match self.simulator {
            Simulator::Verilator => Ok(verilator::simulation(&self.folder, index, span)),
            Simulator::Icarus => icarus::simulation(&self.folder, span),
            Simulator::Ghdl => ghdl::simulation(&self.folder, span),
        }
    }

    /// The digits that the first probe observes in the last cycle, if the design gets that far.
    pub fn last_observation(&self, span: Span) -> Result<Option<Vec<u8>>> {
        let digits = self.probes[0].observed.digits();
        let last = |printed| {
            let lines = BufReader::new(printed).split(b'\n').map_while(std::io::Result::ok);
            let observation = |line: Vec<u8>| {
                let start =
                    line.len().checked_sub(digits + 1).filter(|&start| line[start] == MARK)?;
                Some(line[start + 1..].to_vec())
            };
            lines.filter_map(observation).nth(span.cycles as usize - 1)
        };
        Ok(self.simulation(0, span)?.limits(&Limits::within(self.timeout)).stream(last)?.0)
    }

    /// Plays the folder's vectors through the probe at `index`, and judges them as `probe` says.
    pub fn run(&self, index: usize, probe: &Probe, span: Span) -> Result<Outcome> {
        let simulation = self.simulation(index, span)?;
        let path = self.folder.path().join(VECTORS_FILE);
        let vectors = File::open(&path).map_err(|cause| Error::file("read", &path, cause))?;
        let (comparison, finished) =
            simulation.limits(&Limits::within(self.timeout)).stream(|printed| {
                let mut printed = BufReader::with_capacity(1 << 16, printed);
                let comparison = compare(probe, BufReader::new(vectors), &mut printed)?;
                // Closing the pipe ends the simulation, which would cut a waveform short.
                if span.first_traced.is_some() {
                    std::io::copy(&mut printed, &mut std::io::sink())?;
                }
                Ok(comparison)
            })?;
        let comparison = comparison.map_err(|cause: std::io::Error| {
            Error::Tool(format!("cannot follow the simulation: {cause}"))
        })?;
        let cycle = comparison.cycles_matched;
        match comparison.mismatch {
            Some(mismatch) => Ok(Outcome::Mismatch(mismatch)),
            None if cycle == span.cycles => Ok(Outcome::Passed),
            None => {
                // A design that fails an assertion says so; a simulator that breaks does not.
                if comparison.last_remark.is_empty() {
                    finished.require_success()?;
                    if cycle == 0 {
                        let simulator = self.simulator;
                        return Err(Error::Tool(format!(
                            "the {simulator} simulation printed nothing"
                        )));
                    }
                }
                Ok(Outcome::Stopped { cycle, remark: comparison.last_remark })
            }
        }
    }
}

/// `verilog` with each whole identifier `old` made `new`.
fn renamed(verilog: &str, old: &str, new: &str) -> String {
    let ends_word = |c: char| !(c.is_ascii_alphanumeric() || c == '_' || c == '$');
    let rename = |piece: &str| match piece.trim_end_matches(ends_word) {
        word if word == old => piece.replacen(old, new, 1),
        _ => piece.to_owned(),
    };
    verilog.split_inclusive(ends_word).map(rename).collect()
}
