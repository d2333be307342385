//! One edge cache, with the work that it keeps for its link's idle time.

use std::cmp::Reverse;

use ordered_float::OrderedFloat;
use priority_queue::PriorityQueue;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::link::Link;
use crate::web::objects::Lru;
use crate::web::objects::Object;

/// An object that nobody has asked for in this long has no popularity.
const POPULARITY_SECONDS: f64 = 86_400.0;
/// One request does not make an object popular.
const LEAST_POPULAR: u32 = 2;
/// An object that keeps changing is rechecked up to 2 to this power times as often.
const MAX_HALVINGS: i32 = 6;

/// Objects to fetch, the most wanted first. The object's number breaks ties.
pub(super) type Wishes = PriorityQueue<Object, (u32, Reverse<Object>), FxBuildHasher>;

#[derive(Debug, Clone, Copy)]
pub(super) struct Held {
    pub version: u64,
    /// When its last byte arrives.
    pub ready: f64,
    /// It was prefetched or pushed, and no request has hit it yet.
    pub is_early: bool,
}

#[derive(Default, Clone, Copy)]
struct Record {
    requests: u32,
    latest: f64,
    /// Of the time between rechecks.
    halvings: i32,
}

impl Record {
    fn popularity(&self, now: f64) -> u32 {
        if now - self.latest <= POPULARITY_SECONDS { self.requests } else { 0 }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Job {
    /// An object that a page which was just asked for leads to.
    Linked(Object),
    Recheck(Object),
    /// A popular object that was evicted.
    Popular(Object),
}

pub(super) struct Edge {
    pub cache: Lru<Held>,
    pub link: Link,
    pub linked: Wishes,
    popular: Wishes,
    rechecks: PriorityQueue<Object, Reverse<(OrderedFloat<f64>, Object)>, FxBuildHasher>,
    records: FxHashMap<Object, Record>,
    /// The longest time between rechecks, if there are any.
    recheck_seconds: Option<f64>,
}

impl Edge {
    pub fn new(capacity: u64, link: Link, recheck_seconds: Option<f64>) -> Self {
        let (linked, popular, rechecks, records) = Default::default();
        Self {
            cache: Lru::new(capacity),
            link,
            linked,
            popular,
            rechecks,
            records,
            recheck_seconds,
        }
    }

    pub fn count_request(&mut self, object: Object, now: f64) {
        let record = self.records.entry(object).or_default();
        (record.requests, record.latest) = (record.popularity(now) + 1, now);
    }

    pub fn popularity(&self, object: Object, now: f64) -> u32 {
        self.records.get(&object).map_or(0, |record| record.popularity(now))
    }

    /// Whether the object is absent, and fits in place of objects less popular than `worth`.
    pub fn would_take(&self, object: Object, size: u64, worth: f64, now: f64) -> bool {
        let may_go = |victim| f64::from(self.popularity(victim, now)) < worth;
        self.cache.peek(object).is_none() && self.cache.has_room(size, may_go)
    }

    /// Stores a copy. With `wish_back`, the popular objects that it evicts are wanted again.
    pub fn store(&mut self, object: Object, size: u64, copy: Held, wish_back: bool, now: f64) {
        let Self { cache, popular, rechecks, records, .. } = self;
        let evicted = |victim| {
            rechecks.remove(&victim);
            let popularity = records.get(&victim).map_or(0, |record| record.popularity(now));
            if wish_back && popularity >= LEAST_POPULAR {
                popular.push(victim, (popularity, Reverse(victim)));
            }
        };
        if cache.insert(object, size, copy, evicted) {
            self.linked.remove(&object);
            self.popular.remove(&object);
            self.plan_recheck(object, now);
        }
    }

    /// Halves the time between the object's rechecks if it had changed, and doubles it if not.
    pub fn adapt_rechecks(&mut self, object: Object, had_changed: bool) {
        let halvings = &mut self.records.entry(object).or_default().halvings;
        *halvings = (*halvings + if had_changed { 1 } else { -1 }).clamp(0, MAX_HALVINGS);
    }

    pub fn plan_recheck(&mut self, object: Object, now: f64) {
        if let Some(longest) = self.recheck_seconds {
            let halvings = self.records.get(&object).map_or(0, |record| record.halvings);
            let due = now + longest / 2_f64.powi(halvings);
            self.rechecks.push(object, Reverse((OrderedFloat(due), object)));
        }
    }

    /// The next job and when it can start, which is no earlier than `clock`.
    pub fn next_job(&self, clock: f64) -> Option<(f64, Job)> {
        let start = clock.max(self.link.idle_from);
        let linked = self.linked.peek().map(|(&object, _)| (start, Job::Linked(object)));
        let recheck = (self.rechecks.peek())
            .map(|(&object, Reverse((due, _)))| (start.max(due.0), Job::Recheck(object)));
        let popular = self.popular.peek().map(|(&object, _)| (start, Job::Popular(object)));
        [linked, recheck, popular].into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Takes a job off its list.
    pub fn begin(&mut self, job: Job) {
        match job {
            Job::Linked(object) => drop(self.linked.remove(&object)),
            Job::Recheck(object) => drop(self.rechecks.remove(&object)),
            Job::Popular(object) => drop(self.popular.remove(&object)),
        }
    }
}
