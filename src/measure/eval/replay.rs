//! One pass over a trace: a thread parses it into batches, and the cores run each through every cache.

use std::sync::mpsc::{channel, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

use super::cache::{Config, Geometry, Misses, Policy};
use super::costly::CostlyLines;
use super::lru::LruCache;
use super::modelled;
use super::opt::Recording;
use super::repeats::RepeatFilter;
use super::simulated::Cache;
use super::trace::{self, BATCH_ACCESSES, ReadOptions, Summary};
use crate::common::error::{Error, Result, refuse};
use crate::common::input::Input;
use crate::common::{jobs, memory};
use crate::hardware::unit::Unit;

const BATCHES_IN_FLIGHT: usize = 2;
const MAX_MEMORY_BYTES: u64 = 4 << 30;
/// Fewer accesses than this, in all caches together, take less time than starting threads does.
const WORTH_THREADS: usize = 1 << 17;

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
    let mut set_counts: Vec<usize> = shapes.iter().map(|shape| shape.sets).collect();
    set_counts.sort_unstable();
    set_counts.dedup();
    check_memory(&shapes, &modelled, &set_counts)?;
    let mut filters: Vec<RepeatFilter> = set_counts.into_iter().map(RepeatFilter::new).collect();
    let baselines =
        shapes.iter().map(|&shape| (shape, Box::new(LruCache::new(shape)) as Box<dyn Cache>));
    let others = modelled.iter().map(|&(unit, shape)| (shape, modelled::cache(unit, shape)));
    let filter_of = |shape: Geometry| filters.partition_point(|filter| filter.sets < shape.sets);
    let mut caches: Vec<_> =
        baselines.chain(others).map(|(shape, cache)| (filter_of(shape), cache)).collect();
    let optimal: Vec<Geometry> = configs
        .iter()
        .filter(|config| matches!(config.policy, Policy::Opt))
        .map(|config| config.geometry)
        .collect();

    let mut recording = Recording::default();
    let summary = in_batches(input, workload, |lines| {
        let work = lines.len() * filters.len();
        each(&mut filters, work, workload.jobs, |filter| filter.run(lines))?;
        let work = caches.iter().map(|&(filter, _)| filters[filter].lines().len()).sum();
        each(&mut caches, work, workload.jobs, |(filter, cache)| {
            let filter = &filters[*filter];
            cache.run(filter.lines(), filter.after_repeat(), &workload.costly);
        })?;
        if !optimal.is_empty() {
            recording.extend(lines)?;
        }
        observe(lines)
    })?;

    let counted: Vec<Misses> = caches.into_iter().map(|(_, cache)| cache.misses()).collect();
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

/// Changes each of `items`, in parallel if they have `accesses` enough between them.
fn each<T: Send>(
    items: &mut [T],
    accesses: usize,
    jobs: usize,
    change: impl Fn(&mut T) + Sync,
) -> Result<()> {
    let jobs = if accesses < WORTH_THREADS { 1 } else { jobs };
    let locked: Vec<Mutex<&mut T>> = items.iter_mut().map(Mutex::new).collect();
    jobs::run_all(&locked, jobs, |item| {
        change(&mut item.lock().unwrap_or_else(PoisonError::into_inner))
    })?;
    Ok(())
}

fn check_memory(
    shapes: &[Geometry],
    modelled: &[(&Unit, Geometry)],
    set_counts: &[usize],
) -> Result<()> {
    let baselines = shapes.iter().map(|&shape| LruCache::bytes(shape));
    let others = modelled.iter().map(|&(unit, shape)| modelled::bytes(unit, shape));
    let filters = set_counts.iter().map(|sets| (sets + BATCH_ACCESSES) * RepeatFilter::ENTRY_BYTES);
    let bytes = baselines.chain(others).chain(filters).sum::<usize>() as u64;
    let room = memory::room();
    if bytes > room.min(MAX_MEMORY_BYTES) {
        refuse!(
            "these caches need {} MiB of memory together, and the limit is {} MiB{}. Ask for fewer \
             or smaller ones",
            bytes >> 20,
            room.min(MAX_MEMORY_BYTES) >> 20,
            if room < MAX_MEMORY_BYTES { ", which is all that is free to lrugen" } else { "" }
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
    let future = recording.into_future()?;
    // Each takes less memory than its baseline did.
    let largest = shapes.iter().map(|&shape| LruCache::bytes(shape)).max().unwrap_or(1);
    let jobs = workload.jobs.min((memory::room() / largest as u64) as usize);
    jobs::run_all(shapes, jobs.max(1), |&shape| {
        let misses = future.misses(shape, &workload.costly);
        bar.inc(1);
        misses
    })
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
