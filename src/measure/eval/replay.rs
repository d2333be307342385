//! One pass over a trace: a thread parses it into batches, and the cores run each through every cache.

use std::sync::mpsc::{channel, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

use super::cache::{Config, Geometry, Misses, Policy};
use super::costly::CostlyLines;
use super::lru::LruCache;
use super::modelled::ModelledCache;
use super::opt::Recording;
use super::trace::{self, ReadOptions, Summary};
use crate::common::error::{Error, Result, refuse};
use crate::common::input::Input;
use crate::common::jobs;
use crate::hardware::unit::Unit;

const BATCHES_IN_FLIGHT: usize = 2;
const MAX_MEMORY_BYTES: usize = 4 << 30;

/// How a trace is read and what its lines cost.
#[derive(Debug, Clone)]
pub(crate) struct Workload {
    pub read: ReadOptions,
    pub line_bytes: u64,
    pub costly: CostlyLines,
    pub jobs: usize,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Outcome {
    pub misses: Misses,
    /// Of true LRU in a cache of the same shape.
    pub lru_misses: Misses,
}

/// Replays `input` through every cache. `observe` also sees each batch of lines, in order.
pub(crate) fn replay(
    input: Input,
    workload: &Workload,
    configs: &[Config],
    mut observe: impl FnMut(&[u64]) -> Result<()>,
) -> Result<(Summary, Vec<Outcome>)> {
    // Every exact scheme of one shape shares the cache that is their baseline.
    let mut shapes: Vec<Geometry> = Vec::new();
    for config in configs {
        if !shapes.contains(&config.geometry) {
            shapes.push(config.geometry);
        }
    }
    let modelled: Vec<_> = configs
        .iter()
        .filter_map(|config| approximate(config).zip(Some(config.geometry)))
        .collect();
    check_memory(&shapes, &modelled)?;
    let caches: Vec<Mutex<Cache>> = (shapes.iter().map(|&shape| Cache::Lru(LruCache::new(shape))))
        .chain(
            modelled.iter().map(|&(unit, shape)| Cache::Modelled(ModelledCache::new(unit, shape))),
        )
        .map(Mutex::new)
        .collect();
    let optimal: Vec<Geometry> = configs
        .iter()
        .filter(|config| matches!(config.policy, Policy::Opt))
        .map(|config| config.geometry)
        .collect();

    let mut recording = Recording::default();
    let summary = in_batches(input, workload, |lines| {
        jobs::run_all(&caches, workload.jobs, |cache| {
            cache.lock().unwrap_or_else(PoisonError::into_inner).run(lines, &workload.costly);
        })?;
        if !optimal.is_empty() {
            recording.extend(lines)?;
        }
        observe(lines)
    })?;

    let counted: Vec<Misses> = caches
        .into_iter()
        .map(|cache| cache.into_inner().unwrap_or_else(PoisonError::into_inner).misses())
        .collect();
    let mut modelled_misses = counted[shapes.len()..].iter().copied();
    let mut optimal_misses = optimal_misses(recording, &optimal, workload)?.into_iter();
    let outcomes = configs.iter().map(|config| {
        let shape = shapes.iter().position(|&shape| shape == config.geometry);
        let lru_misses = counted[shape.expect("every shape has a baseline")];
        let own = match config.policy {
            Policy::Opt => optimal_misses.next(),
            _ => approximate(config).and_then(|_| modelled_misses.next()),
        };
        Outcome { misses: own.unwrap_or(lru_misses), lru_misses }
    });
    Ok((summary, outcomes.collect()))
}

fn approximate(config: &Config) -> Option<&Unit> {
    config.policy.unit().filter(|unit| !unit.scheme().is_exact())
}

fn check_memory(shapes: &[Geometry], modelled: &[(&Unit, Geometry)]) -> Result<()> {
    /// A set's state has a vector of its own.
    const STATE_OVERHEAD_BYTES: usize = 64;
    let tags = |shape: &Geometry| shape.lines() * size_of::<u64>();
    let states = modelled.iter().map(|(unit, shape)| {
        tags(shape) + shape.sets * (STATE_OVERHEAD_BYTES + unit.state_bits() / 8)
    });
    let bytes: usize = shapes.iter().map(tags).chain(states).sum();
    if bytes > MAX_MEMORY_BYTES {
        refuse!(
            "these caches need {} MiB together, and the limit is {} MiB. Ask for fewer or smaller ones",
            bytes >> 20,
            MAX_MEMORY_BYTES >> 20
        );
    }
    Ok(())
}

fn optimal_misses(
    recording: Recording,
    shapes: &[Geometry],
    workload: &Workload,
) -> Result<Vec<Misses>> {
    if shapes.is_empty() {
        return Ok(Vec::new());
    }
    let bar = jobs::progress(shapes.len(), "opt");
    let future = recording.into_future();
    jobs::run_all(shapes, workload.jobs, |&shape| {
        let misses = future.misses(shape, &workload.costly);
        bar.inc(1);
        misses
    })
}

enum Cache {
    Lru(LruCache),
    Modelled(ModelledCache),
}

impl Cache {
    fn run(&mut self, lines: &[u64], costly: &CostlyLines) {
        match self {
            Self::Lru(cache) => cache.run(lines, costly),
            Self::Modelled(cache) => cache.run(lines, costly),
        }
    }

    fn misses(self) -> Misses {
        match self {
            Self::Lru(cache) => cache.misses,
            Self::Modelled(cache) => cache.misses,
        }
    }
}

fn in_batches(
    input: Input,
    workload: &Workload,
    mut consume: impl FnMut(&[u64]) -> Result<()>,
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
        let consumed = full.into_iter().try_for_each(|batch| {
            consume(&batch)?;
            let _ = send_used.send(batch);
            Ok(())
        });
        let summary = reader.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        consumed.and(summary)
    })
}
