//! Simulates Verilog against the model, cycle by cycle.
//!
//! `traffic` and the model make `vectors`. A `bench` plays them through a `probe` around each
//! unit, and `compare` checks what comes back.

mod bench;
mod compare;
mod icarus;
mod layout;
mod outcome;
mod plan;
mod probe;
mod runtime;
mod settings;
mod span;
mod standalone;
mod subject;
#[cfg(test)]
mod tests;
mod traffic;
mod user_rtl;
mod vectors;
mod verilator;

use indicatif::ProgressBar;

use crate::common::error::{Error, Result};
use crate::common::jobs;
use crate::hardware::model::Inputs;
use crate::hardware::unit::Unit;
use bench::Bench;
pub(crate) use compare::Mismatch;
pub(crate) use outcome::{Checked, Outcome};
pub(crate) use plan::{DEFAULT_WAYS, option_regression};
pub(crate) use settings::{DEFAULT_SEED, DEFAULT_TIMEOUT_SECONDS, Settings, Simulator};
use span::Span;
pub(crate) use standalone::Testbench;
pub(crate) use subject::{Depth, Subject};
pub(crate) use user_rtl::UserRtl;
use vectors::{Recorder, write_vectors};

/// The cycles before a mismatch that its waveform shows.
const TRACED_CYCLES: u64 = 1000;
const POWER_ON_ATTEMPTS: u64 = 16;

/// Checks each subject on seeded traffic, in as few builds as suit `settings.jobs`.
pub(crate) fn check_all(subjects: &[Subject], settings: &Settings) -> Result<Vec<Checked>> {
    let cycles = subjects.iter().map(|subject| plan::cycles(&subject.unit, settings));
    let cycles: Vec<u64> = cycles.collect::<Result<_>>()?;
    settings.simulator.tools().iter().try_for_each(|tool| tool.locate().map(drop))?;

    let builds = plan::builds(subjects, settings);
    let progress = jobs::progress(subjects.len(), "verifying");
    let outcomes = jobs::run_all(&builds, settings.jobs, |members| {
        let members: Vec<_> = members.iter().map(|&at| (&subjects[at], cycles[at])).collect();
        check_build(&members, settings, &progress)
    })?;
    let outcomes: Vec<Vec<Outcome>> = outcomes.into_iter().collect::<Result<_>>()?;
    let mut placed: Vec<_> = builds.into_iter().flatten().zip(outcomes.concat()).collect();
    placed.sort_by_key(|&(at, _)| at);
    Ok(placed.into_iter().map(|(at, outcome)| Checked { cycles: cycles[at], outcome }).collect())
}

fn check_build(
    members: &[(&Subject, u64)],
    settings: &Settings,
    progress: &ProgressBar,
) -> Result<Vec<Outcome>> {
    let subjects: Vec<&Subject> = members.iter().map(|&(subject, _)| subject).collect();
    let bench = Bench::build(&subjects, settings, false);
    let check = |(index, &(_, cycles)): (usize, &(&Subject, u64))| {
        let outcome = bench.as_ref().map_err(Error::clone).and_then(|bench| {
            let (probe, seed) = (&bench.probes[index], settings.seed);
            write_vectors(&bench.folder, |out| Recorder::generate(probe, seed, cycles, out))?;
            bench.run(index, Span { cycles, first_traced: None, seed })
        });
        progress.inc(1);
        match outcome {
            Err(Error::Timeout(why)) => Ok(Outcome::TimedOut(why)),
            other => other,
        }
    };
    members.iter().enumerate().map(check).collect()
}

/// Runs `subject` again as far as `mismatch`, and returns the VCD of its last cycles.
pub(crate) fn waveform(
    subject: &Subject,
    mismatch: &Mismatch,
    settings: &Settings,
) -> Result<String> {
    let bench = Bench::build(&[subject], settings, true)?;
    let cycles = mismatch.cycle + 2;
    write_vectors(&bench.folder, |out| {
        Recorder::generate(&bench.probes[0], settings.seed, cycles, out)
    })?;
    // Another build draws other values at power-on, and the fault may depend on them.
    for attempt in 0..POWER_ON_ATTEMPTS {
        let first_traced = Some(cycles.saturating_sub(TRACED_CYCLES));
        let span = Span { cycles, first_traced, seed: settings.seed.wrapping_add(attempt) };
        if matches!(bench.run(0, span)?, Outcome::Mismatch(again) if again.cycle == mismatch.cycle)
        {
            return bench.folder.read("waveform.vcd");
        }
    }
    Err(Error::Tool(
        "the fault depends on values at power-on. --simulator icarus shows them as X".to_owned(),
    ))
}

/// Plays `inputs` through `unit` in Verilator after one cycle of reset, as [`Model::new`] starts.
/// It passes if every output and state bit equals the model's on every cycle.
/// A unit without storage is fed its own `next_state`.
///
/// [`Model::new`]: crate::Model::new
pub(crate) fn play(unit: &Unit, inputs: impl IntoIterator<Item = Inputs>) -> Result<Checked> {
    let (settings, subject) = (Settings::default(), Subject::generated(unit));
    let bench = Bench::build(&[&subject], &settings, false)?;
    let recorder = Recorder::new(&bench.probes[0], settings.seed);
    let cycles = write_vectors(&bench.folder, |out| recorder.play(inputs, out))?;
    let outcome = bench.run(0, Span { cycles, first_traced: None, seed: settings.seed })?;
    Ok(Checked { cycles, outcome })
}
