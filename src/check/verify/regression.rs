//! Builds subjects, plays seeded traffic through them, and gathers the outcomes.

use indicatif::ProgressBar;

use super::bench::Bench;
use super::compare::Mismatch;
use super::outcome::{Checked, Outcome};
use super::plan;
use super::probe::Probe;
use super::settings::Settings;
use super::span::Span;
use super::subject::Subject;
use super::vectors::{Recorder, write_vectors};
use crate::check::rtl::may_start_anywhere;
use crate::common::error::{Error, Result};
use crate::common::jobs;
use crate::hardware::model::Inputs;
use crate::hardware::unit::Unit;

/// The cycles before a mismatch that its waveform shows.
const TRACED_CYCLES: u64 = 1000;

/// Checks each subject on seeded traffic, in as few builds as suit `settings.jobs`.
pub(crate) fn check_all(subjects: &[Subject], settings: &Settings) -> Result<Vec<Checked>> {
    let cycles = subjects.iter().map(|subject| plan::cycles(&subject.unit, settings));
    let cycles: Vec<u64> = cycles.collect::<Result<_>>()?;
    settings.simulator.require()?;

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
    let check = |(index, &(subject, cycles)): (usize, &(&Subject, u64))| {
        let outcome = bench
            .as_ref()
            .map_err(Error::clone)
            .and_then(|bench| check_one(bench, index, subject, cycles, settings));
        progress.inc(1);
        match outcome {
            Err(Error::Timeout(why)) => Ok(Outcome::TimedOut(why)),
            other => other,
        }
    };
    members.iter().enumerate().map(check).collect()
}

fn check_one(
    bench: &Bench,
    index: usize,
    subject: &Subject,
    cycles: u64,
    settings: &Settings,
) -> Result<Outcome> {
    let (probe, seed) = (&bench.probes[index], settings.seed);
    write_vectors(&bench.folder, |out| Recorder::generate(probe, seed, cycles, out))?;
    // Values at power-on that outlive reset show early, so only the first draw plays every cycle.
    let start = cycles.min(plan::cycles_after_power_on(&subject.unit));
    let from_each_power_on = |probe: &Probe| {
        let spans = (0..settings.simulator.power_ons())
            .map(|draw| Span::new(if draw == 0 { cycles } else { start }, seed, draw));
        let mut outcomes = spans.map(|span| bench.run(index, probe, span));
        outcomes.find(|outcome| *outcome != Ok(Outcome::Passed)).unwrap_or(Ok(Outcome::Passed))
    };
    let mut outcome = from_each_power_on(probe)?;
    if let Outcome::Mismatch(mismatch) = &mut outcome
        && subject.is_users
        && may_start_anywhere(subject.unit.scheme())
        && !subject.any_start
    {
        let lenient = Probe { any_start: true, ..probe.clone() };
        mismatch.only_start_differs = from_each_power_on(&lenient) == Ok(Outcome::Passed);
    }
    Ok(outcome)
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
    for draw in 0..settings.simulator.power_ons() {
        let first_traced = Some(cycles.saturating_sub(TRACED_CYCLES));
        let span = Span { first_traced, ..Span::new(cycles, settings.seed, draw) };
        if matches!(bench.run(0, &bench.probes[0], span)?, Outcome::Mismatch(again) if again.cycle == mismatch.cycle)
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
    let outcome = bench.run(0, &bench.probes[0], Span::new(cycles, settings.seed, 0))?;
    Ok(Checked { cycles, outcome })
}
