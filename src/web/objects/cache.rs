//! What a policy must do, and the replay of a trace through one.

use super::trace::{Object, Request, Trace};

/// How a cache answered one request.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Answer {
    Hit,
    Miss,
    /// This share of the object had to be fetched. It counts as a miss.
    Partial(f64),
}

/// A cache that decides everything itself: admission, and which bytes to keep.
pub(crate) trait Cache {
    fn serve(&mut self, request: Request) -> Answer;
}

/// A policy that admits every object that fits, and so only chooses victims.
pub(super) trait Replacement {
    /// Called first for every request, hit or miss.
    fn observe(&mut self, _request: Request) {}
    fn hit(&mut self, request: Request);
    fn insert(&mut self, request: Request);
    /// Chooses a victim and forgets it. The cache is not empty.
    fn evict(&mut self, incoming: Request) -> Object;
}

/// A policy that can be told of an object that leaves for another reason.
pub(super) trait Removal: Replacement {
    fn remove(&mut self, object: Object);
}

/// A cache whose owner decides what it is offered, and may take copies out.
pub(crate) trait Store: Cache {
    fn contains(&self, object: Object) -> bool;
    fn remove(&mut self, object: Object);
}

/// The byte accounting around a [`Replacement`].
pub(super) struct WholeObjects<R> {
    policy: R,
    capacity: u64,
    free: u64,
    stored_sizes: Vec<u64>,
}

const ABSENT: u64 = u64::MAX;

impl<R: Replacement> WholeObjects<R> {
    pub fn new(policy: R, objects: usize, capacity: u64) -> Self {
        Self { policy, capacity, free: capacity, stored_sizes: vec![ABSENT; objects] }
    }
}

impl<R: Replacement> Cache for WholeObjects<R> {
    fn serve(&mut self, request: Request) -> Answer {
        self.policy.observe(request);
        if self.stored_sizes[request.object as usize] != ABSENT {
            self.policy.hit(request);
            return Answer::Hit;
        }
        if request.size <= self.capacity {
            while self.free < request.size {
                let victim = self.policy.evict(request);
                self.free += std::mem::replace(&mut self.stored_sizes[victim as usize], ABSENT);
            }
            self.free -= request.size;
            self.stored_sizes[request.object as usize] = request.size;
            self.policy.insert(request);
        }
        Answer::Miss
    }
}

impl<R: Removal> Store for WholeObjects<R> {
    fn contains(&self, object: Object) -> bool {
        self.stored_sizes[object as usize] != ABSENT
    }

    fn remove(&mut self, object: Object) {
        if self.contains(object) {
            self.free += std::mem::replace(&mut self.stored_sizes[object as usize], ABSENT);
            self.policy.remove(object);
        }
    }
}

#[derive(Debug, Default, Clone, Copy, PartialEq)]
pub(crate) struct Totals {
    pub misses: u64,
    pub missed_bytes: u64,
    pub miss_seconds: f64,
}

pub(crate) fn replay(cache: &mut dyn Cache, trace: &Trace) -> Totals {
    let mut totals = Totals::default();
    trace.each_request(|request, seconds| {
        let (share, bytes) = match cache.serve(request) {
            Answer::Hit => return,
            Answer::Miss => (1.0, request.size),
            Answer::Partial(share) => (share, (request.size as f64 * share).round() as u64),
        };
        totals.misses += 1;
        totals.missed_bytes += bytes;
        totals.miss_seconds += seconds.unwrap_or(0.0) * share;
    });
    totals
}
