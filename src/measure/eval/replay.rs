//! One pass over a trace: a thread parses it into batches, and the cores run each through every cache.

use std::sync::mpsc::{channel, sync_channel};
use std::{panic, thread};

use super::cache::{Config, Geometry, Policy};
use super::caches::{Caches, Outcome};
use super::costly::CostlyLines;
use super::dirty_lru::DirtyLru;
use super::lru::LruCache;
use super::opt::Recording;
use super::study::Study;
use super::trace::{self, Batch, ReadOptions, Run, Summary};
use crate::common::error::{Error, Result, refuse};
use crate::common::input::Input;
use crate::common::{jobs, memory};

const BATCHES_IN_FLIGHT: usize = 2;

/// How a trace is read, how it reaches the caches, and what its lines cost.
#[derive(Debug, Clone)]
pub(crate) struct Workload {
    pub read: ReadOptions,
    pub line_bytes: u64,
    pub study: Study,
    /// The shape of the study's inner cache.
    pub inner: Option<Geometry>,
    pub costly: CostlyLines,
    pub jobs: usize,
}

pub(crate) struct Replayed {
    pub summary: Summary,
    /// Those that reached the caches after the warm-up.
    pub accesses: u64,
    /// One for each config.
    pub outcomes: Vec<Outcome>,
}

impl Replayed {
    /// How the trace was read, and how much of it counts.
    pub fn notes(&self, study: &Study) -> Vec<String> {
        let (mut notes, counted) = (self.summary.notes(), self.accesses);
        if study.inner.is_some() {
            notes.push(format!(
                "The inner cache sent on {} misses and write-backs.",
                counted + study.warm_up
            ));
        }
        if study.warm_up > 0 {
            notes.push(format!("After a warm-up of {}, {counted} count.", study.warm_up));
        }
        notes
    }
}

/// Replays `input` through every cache. `observe` also sees all that reaches them, in order.
pub(crate) fn replay(
    input: Input,
    workload: &Workload,
    configs: &[Config],
    mut observe: impl FnMut(Run<'_>) -> Result<()>,
) -> Result<Replayed> {
    let Workload { study, costly, jobs, .. } = workload;
    let mut caches = Caches::new(configs, study, workload.inner.map_or(0, DirtyLru::bytes))?;
    let mut inner = workload.inner.map(|shape| DirtyLru::new(shape, Study::default()));
    let has_opt = configs.iter().any(|config| matches!(config.policy, Policy::Opt));
    let mut recording = has_opt.then(Recording::default);
    let (mut sent, mut reached) = (Batch::default(), 0);

    let summary = in_batches(input, workload, |run| {
        if let Some(inner) = &mut inner {
            inner.pass_on(run, &mut sent);
        }
        let run = if inner.is_some() { sent.run() } else { run };
        let still_cold = study.warm_up.saturating_sub(reached);
        reached += run.lines.len() as u64;
        let [cold, warm] = run.split_at(still_cold.min(run.lines.len() as u64) as usize);
        for (part, is_warm_up) in [(cold, true), (warm, false)] {
            if part.lines.is_empty() {
                continue;
            }
            caches.run(part, costly, *jobs)?;
            if is_warm_up {
                caches.end_warm_up();
            }
            recording.as_mut().map_or(Ok(()), |it| it.extend(part, is_warm_up))?;
        }
        observe(run)
    })?;
    if reached <= study.warm_up {
        refuse!(
            "{}: only {reached} accesses reach the cache, so --warm-up {} leaves none to count. \
             Lower it, or record a longer trace",
            summary.origin.name,
            study.warm_up
        );
    }

    let mut outcomes = caches.into_outcomes();
    if let Some(recording) = recording {
        count_optimal(recording, configs, workload, &mut outcomes)?;
    }
    Ok(Replayed { summary, accesses: reached - study.warm_up, outcomes })
}

fn count_optimal(
    recording: Recording,
    configs: &[Config],
    workload: &Workload,
    outcomes: &mut [Outcome],
) -> Result<()> {
    let (shapes, outcomes): (Vec<Geometry>, Vec<&mut Outcome>) = (configs.iter().zip(outcomes))
        .filter(|(config, _)| matches!(config.policy, Policy::Opt))
        .map(|(config, outcome)| (config.geometry, outcome))
        .unzip();
    let bar = jobs::progress(shapes.len(), "opt");
    let future = recording.into_future(workload.study)?;
    // Each takes less memory than its baseline did.
    let largest = shapes.iter().map(|&shape| LruCache::bytes(shape)).max().unwrap_or(1);
    let jobs = workload.jobs.min((memory::room() / largest as u64) as usize);
    let counts = jobs::run_all(&shapes, jobs.max(1), |&shape| {
        let misses = future.misses(shape, &workload.costly);
        bar.inc(1);
        misses
    })?;
    outcomes.into_iter().zip(counts).for_each(|(outcome, misses)| outcome.misses = misses);
    Ok(())
}

fn in_batches(
    input: Input,
    workload: &Workload,
    mut consume: impl FnMut(Run<'_>) -> Result<()>,
) -> Result<Summary> {
    let (send_full, full) = sync_channel(BATCHES_IN_FLIGHT);
    // Vectors go back to the reader, since fresh memory costs page faults.
    let (send_used, used) = channel();
    let mut swap = move |batch| match send_full.send(batch) {
        Ok(()) => Ok(used.try_recv().unwrap_or_default()),
        Err(_) => Err(Error::Input("the replay stopped".into())),
    };
    thread::scope(|scope| {
        let reader =
            scope.spawn(move || trace::read(input, &workload.read, workload.line_bytes, &mut swap));
        // An error here drops the receiver, which stops the reader.
        let consumed = full.into_iter().try_for_each(|batch: Batch| {
            consume(batch.run())?;
            let _ = send_used.send(batch);
            Ok(())
        });
        let summary = reader.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        consumed.and(summary)
    })
}
