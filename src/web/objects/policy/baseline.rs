//! `lru`, `fifo`, `lfu` and `opt`.

use std::cmp::Reverse;

use super::setup::{NOT_EMPTY, Setup};
use crate::web::objects::cache::Replacement;
use crate::web::objects::index::{Queue, Ranking};
use crate::web::objects::trace::{Object, Request, Time};

/// Evicts from the old end of one queue.
pub(super) struct Oldest {
    queue: Queue,
    hit_renews: bool,
}

impl Oldest {
    pub fn lru(setup: Setup) -> Self {
        Self { queue: Queue::new(setup.objects()), hit_renews: true }
    }

    pub fn fifo(setup: Setup) -> Self {
        Self { hit_renews: false, ..Self::lru(setup) }
    }
}

impl Replacement for Oldest {
    fn hit(&mut self, request: Request) {
        if self.hit_renews {
            self.queue.push(request.object);
        }
    }

    fn insert(&mut self, request: Request) {
        self.queue.push(request.object);
    }

    fn evict(&mut self, _incoming: Request) -> Object {
        self.queue.pop_oldest().expect(NOT_EMPTY)
    }
}

/// Forgets a count on eviction, and breaks ties by recency.
pub(super) struct Lfu {
    pub by_count: Ranking<(u32, Time)>,
}

impl Lfu {
    pub fn new(setup: Setup) -> Self {
        Self { by_count: Ranking::new(setup.objects()) }
    }
}

impl Replacement for Lfu {
    fn hit(&mut self, request: Request) {
        let count = self.by_count.remove(request.object).map_or(0, |(count, _)| count);
        self.by_count.set(request.object, (count + 1, request.time));
    }

    fn insert(&mut self, request: Request) {
        self.by_count.set(request.object, (1, request.time));
    }

    fn evict(&mut self, _incoming: Request) -> Object {
        self.by_count.pop_lowest().expect(NOT_EMPTY)
    }
}

/// Belady's rule. It is the optimum only when all objects have one size.
pub(super) struct Opt {
    next_use: Vec<Time>,
    farthest_first: Ranking<Reverse<Time>>,
}

impl Opt {
    pub fn new(setup: Setup) -> Self {
        let mut upcoming = vec![Time::MAX; setup.objects()];
        let mut next_use = vec![Time::MAX; setup.trace.requests.len()];
        for request in setup.trace.requests.iter().rev() {
            next_use[request.time as usize] =
                std::mem::replace(&mut upcoming[request.object as usize], request.time);
        }
        Self { next_use, farthest_first: Ranking::new(setup.objects()) }
    }
}

impl Replacement for Opt {
    fn hit(&mut self, request: Request) {
        self.insert(request);
    }

    fn insert(&mut self, request: Request) {
        self.farthest_first.set(request.object, Reverse(self.next_use[request.time as usize]));
    }

    fn evict(&mut self, _incoming: Request) -> Object {
        self.farthest_first.pop_lowest().expect(NOT_EMPTY)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Policy, testing::Case};

    #[test]
    fn the_textbook_reference_string_gives_the_textbook_faults() {
        let case = Case::new("7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1", "");
        let misses =
            [Policy::Fifo, Policy::Lru, Policy::Opt].map(|it| it.run(case.setup(3)).misses);
        assert_eq!(misses, [15, 12, 9]);
    }

    #[test]
    fn lfu_breaks_ties_by_recency_and_forgets_on_eviction() {
        assert_eq!(Case::new("a b b a c a b", "").hits(Policy::Lfu, 2), "..HH.H.");
        // `a` comes back with a count of 1, so it goes before `b`, which has 2.
        assert_eq!(Case::new("a a a all:2 b b a c b", "").hits(Policy::Lfu, 2), ".HH..H..H");
    }

    #[test]
    fn a_miss_evicts_until_it_fits_and_a_hit_keeps_the_stored_size() {
        assert_eq!(Case::new("a:3 b:3 c:3 d:6 c b", "").hits(Policy::Lru, 10), "....H.");
        assert_eq!(Case::new("a:3 a:9 b:7 a", "").hits(Policy::Lru, 10), ".H.H");
    }
}
