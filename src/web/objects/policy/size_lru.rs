//! `size-lru`: evicts the greatest size x age / cost (Sudarshan 2007, section 3.2.1).
//! `size-lfu`: evicts the largest, and of those the least requested (section 3.2.3.5).

use std::cmp::Reverse;

use super::setup::{NOT_EMPTY, Setup};
use crate::web::objects::cache::{Removal, Replacement};
use crate::web::objects::index::{Aging, Ranking, Tournament};
use crate::web::objects::trace::{Object, Request, Time};

pub(super) struct SizeLru<'a> {
    pub tournament: Tournament,
    setup: Setup<'a>,
    weighs_size: bool,
}

impl<'a> SizeLru<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        Self { tournament: Tournament::new(setup.objects()), setup, weighs_size: true }
    }

    /// Plain LRU, whose would-be victims admission control can weigh and put back.
    pub fn by_age_alone(setup: Setup<'a>) -> Self {
        Self { weighs_size: false, ..Self::new(setup) }
    }
}

impl Replacement for SizeLru<'_> {
    fn hit(&mut self, request: Request) {
        let stored = self.tournament.get(request.object).expect("a hit is on a cached object");
        self.tournament.set(Aging { last_use: request.time, ..stored });
    }

    fn insert(&mut self, request: Request) {
        let rate =
            if self.weighs_size { request.size as f64 / self.setup.cost(request) } else { 1.0 };
        self.tournament.set(Aging { object: request.object, last_use: request.time, rate });
    }

    fn evict(&mut self, incoming: Request) -> Object {
        self.tournament.pop_greatest(incoming.time).expect(NOT_EMPTY).object
    }
}

impl Removal for SizeLru<'_> {
    fn remove(&mut self, object: Object) {
        self.tournament.remove(object);
    }
}

pub(super) struct SizeLfu(Ranking<(Reverse<u64>, u32, Time)>);

impl SizeLfu {
    pub fn new(setup: Setup) -> Self {
        Self(Ranking::new(setup.objects()))
    }
}

impl Replacement for SizeLfu {
    fn hit(&mut self, request: Request) {
        let (size, count, _) = self.0.remove(request.object).expect("a hit is on a cached object");
        self.0.set(request.object, (size, count + 1, request.time));
    }

    fn insert(&mut self, request: Request) {
        self.0.set(request.object, (Reverse(request.size), 1, request.time));
    }

    fn evict(&mut self, _incoming: Request) -> Object {
        self.0.pop_lowest().expect(NOT_EMPTY)
    }
}

impl Removal for SizeLfu {
    fn remove(&mut self, object: Object) {
        self.0.remove(object);
    }
}

#[cfg(test)]
mod tests {
    use super::super::Policy;
    use super::super::testing::{Case, first_greatest};
    use super::*;

    #[test]
    fn the_greatest_size_times_dynamic_count_goes_first() {
        // The counts are 4, 3 and 2, so the products are 8, 15 and 6.
        let case = Case::new("a:2 b:5 c:3 new", "");
        assert_eq!(case.victims(SizeLru::new(case.setup(10))), "b a c");
    }

    #[test]
    fn size_comes_first_and_then_frequency() {
        let case = Case::new("small:1 a:5 a b:5 large:9 large large new", "");
        assert_eq!(case.victims(SizeLfu::new(case.setup(20))), "large b a small");
    }

    #[test]
    fn a_costly_object_stays_longer() {
        let mut case = Case::new("a:2 b:5 c:3 new", "--cost fetch-time");
        case.trace.fetch_seconds = Some(vec![1.0, 3.0, 1.0, 1.0]);
        assert_eq!(case.victims(SizeLru::new(case.setup(10))), "a c b");
    }

    #[test]
    fn the_tournament_agrees_with_a_scan_of_the_cache() {
        for (seed, capacity) in [(1, 50), (2, 400), (3, 1500)] {
            let case = Case::random(seed, "");
            let scanned = case.scan(capacity, |cached, new| {
                first_greatest(cached, |it| it.first.size * u64::from(new.time - it.last_use + 1))
            });
            assert_eq!(Policy::SizeLru.run(case.setup(capacity)), scanned);
            assert_ne!(Policy::Lru.run(case.setup(capacity)), scanned);
        }
    }
}
