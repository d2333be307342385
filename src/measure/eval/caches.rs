//! All the caches of one replay, each in the quickest form that can count what was asked.

use std::sync::{Mutex, PoisonError};

use super::cache::{Config, Geometry, Misses, Policy};
use super::costly::CostlyLines;
use super::dirty_lru::DirtyLru;
use super::lru::LruCache;
use super::modelled;
use super::repeats::RepeatFilter;
use super::simulated::Cache;
use super::studied::{Replacement, StudiedCache};
use super::study::Study;
use super::trace::{BATCH_ACCESSES, Run};
use crate::common::error::{Result, refuse};
use crate::common::{jobs, memory};
use crate::hardware::scheme::rrip_rules::Rules;
use crate::hardware::unit::Unit;

const MAX_MEMORY_BYTES: u64 = 4 << 30;
/// Fewer accesses than this, in all caches together, take less time than starting threads does.
const WORTH_THREADS: usize = 1 << 17;

/// How one cache is simulated. Only the first two can do without the repeats.
#[derive(Clone, Copy)]
enum Form<'a> {
    Lru,
    Modelled(&'a Unit),
    DirtyLru { clean_first: bool },
    Studied(&'a Unit),
    Rrip(Rules),
}

impl<'a> Form<'a> {
    fn baseline(study: &Study) -> Self {
        if study.is_plain() { Self::Lru } else { Self::DirtyLru { clean_first: false } }
    }

    /// None for `opt`, and for a cache that misses as its baseline does.
    fn of(config: &'a Config, study: &Study) -> Option<Self> {
        let approximate = config.policy.unit().filter(|unit| !unit.scheme().is_exact());
        match (config.rrip_rules(), approximate) {
            (Some(rules), _) if !study.is_plain() || !modelled::is_quick(config) => {
                Some(Self::Rrip(rules))
            }
            (_, Some(unit)) if study.is_plain() => Some(Self::Modelled(unit)),
            (_, Some(unit)) => Some(Self::Studied(unit)),
            _ if matches!(config.policy, Policy::Opt) => None,
            _ => study.clean_first.then_some(Self::DirtyLru { clean_first: true }),
        }
    }

    fn is_filtered(self) -> bool {
        matches!(self, Self::Lru | Self::Modelled(_))
    }

    fn bytes(self, shape: Geometry) -> usize {
        match self {
            Self::Lru => LruCache::bytes(shape),
            Self::Modelled(unit) => modelled::bytes(unit, shape),
            Self::DirtyLru { .. } => DirtyLru::bytes(shape),
            Self::Studied(unit) => StudiedCache::bytes(shape, unit.state_bits()),
            Self::Rrip(_) => StudiedCache::bytes(shape, 0),
        }
    }

    fn build(self, shape: Geometry, study: Study) -> Box<dyn Cache> {
        let studied = |replacement| Box::new(StudiedCache::new(replacement, shape, study));
        match self {
            Self::Lru => Box::new(LruCache::new(shape)),
            Self::Modelled(unit) => modelled::cache(unit, shape),
            Self::DirtyLru { clean_first } => {
                Box::new(DirtyLru::new(shape, Study { clean_first, ..study }))
            }
            Self::Studied(unit) => studied(Replacement::of_unit(unit, shape.sets)),
            Self::Rrip(rules) => studied(Replacement::of_rules(rules)),
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Outcome {
    pub misses: Misses,
    /// Of true LRU in a cache of the same shape.
    pub lru_misses: Misses,
}

pub(super) struct Caches {
    filters: Vec<RepeatFilter>,
    /// Each with the index of its filter, if it has one.
    caches: Vec<(Option<usize>, Box<dyn Cache>)>,
    /// For each config, the index of its cache and of its baseline.
    places: Vec<(usize, usize)>,
    /// What each cache had counted when the warm-up ended.
    uncounted: Vec<Misses>,
}

impl Caches {
    /// `other_bytes` is the memory that the replay needs besides.
    pub fn new(configs: &[Config], study: &Study, other_bytes: usize) -> Result<Self> {
        let (mut forms, mut places) = (Vec::new(), Vec::new());
        for Config { geometry, .. } in configs {
            if !forms.iter().any(|(shape, _)| shape == geometry) {
                forms.push((*geometry, Form::baseline(study)));
            }
        }
        for config in configs {
            let baseline = forms.iter().position(|&(shape, _)| shape == config.geometry);
            let baseline = baseline.expect("every shape has a baseline");
            let own = Form::of(config, study);
            places.push((if own.is_some() { forms.len() } else { baseline }, baseline));
            forms.extend(own.map(|form| (config.geometry, form)));
        }
        let filtered = forms.iter().filter(|(_, form)| form.is_filtered());
        let mut set_counts: Vec<usize> = filtered.map(|(shape, _)| shape.sets).collect();
        set_counts.sort_unstable();
        set_counts.dedup();

        let filters =
            set_counts.iter().map(|sets| (sets + BATCH_ACCESSES) * RepeatFilter::ENTRY_BYTES);
        let caches = forms.iter().map(|&(shape, form)| form.bytes(shape));
        check_memory(filters.chain(caches).sum::<usize>() + other_bytes)?;
        let build = |&(shape, form): &(Geometry, Form<'_>)| {
            let filter = set_counts.binary_search(&shape.sets).ok().filter(|_| form.is_filtered());
            (filter, form.build(shape, *study))
        };
        Ok(Self {
            caches: forms.iter().map(build).collect(),
            filters: set_counts.into_iter().map(RepeatFilter::new).collect(),
            places,
            uncounted: vec![Misses::default(); forms.len()],
        })
    }

    pub fn run(&mut self, run: Run<'_>, costly: &CostlyLines, jobs: usize) -> Result<()> {
        let Self { filters, caches, .. } = self;
        let work = run.lines.len() * filters.len();
        each(filters, work, jobs, |filter| filter.run(run))?;
        let feed = |filter: Option<usize>| match filter {
            Some(index) => (filters[index].kept(), filters[index].after_repeat()),
            None => (run, &[][..]),
        };
        let work = caches.iter().map(|&(filter, _)| feed(filter).0.lines.len()).sum();
        each(caches, work, jobs, |(filter, cache)| {
            let (run, after_repeat) = feed(*filter);
            cache.run(run, after_repeat, costly);
        })
    }

    pub fn end_warm_up(&mut self) {
        self.uncounted = self.caches.iter().map(|(_, cache)| cache.misses()).collect();
    }

    /// One for each config. That of `opt` is still its baseline's.
    pub fn into_outcomes(self) -> Vec<Outcome> {
        let counted = |index: usize| self.caches[index].1.misses().since(self.uncounted[index]);
        let outcome =
            |&(own, baseline)| Outcome { misses: counted(own), lru_misses: counted(baseline) };
        self.places.iter().map(outcome).collect()
    }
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

fn check_memory(bytes: usize) -> Result<()> {
    let bytes = bytes as u64;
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
