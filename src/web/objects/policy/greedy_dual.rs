//! `gds`: Cao and Irani's GreedyDual-Size. An object is valued at its cost for each byte, on top of
//! the value of the latest victim, and the least value goes.

use ordered_float::OrderedFloat;

use super::setup::{NOT_EMPTY, Setup};
use crate::web::objects::cache::Replacement;
use crate::web::objects::index::Ranking;
use crate::web::objects::trace::{Object, Request, Time};

pub(super) struct GreedyDualSize<'a> {
    setup: Setup<'a>,
    by_value: Ranking<(OrderedFloat<f64>, Time)>,
    cost_per_byte: Vec<f64>,
    /// Raising new values by this has the effect of lowering all the old ones.
    inflation: f64,
}

impl<'a> GreedyDualSize<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        let objects = setup.objects();
        let (by_value, cost_per_byte) = (Ranking::new(objects), vec![0.0; objects]);
        Self { setup, by_value, cost_per_byte, inflation: 0.0 }
    }
}

impl Replacement for GreedyDualSize<'_> {
    fn hit(&mut self, request: Request) {
        let value = self.inflation + self.cost_per_byte[request.object as usize];
        self.by_value.set(request.object, (value.into(), request.time));
    }

    fn insert(&mut self, request: Request) {
        self.cost_per_byte[request.object as usize] =
            self.setup.cost(request) / request.size.max(1) as f64;
        self.hit(request);
    }

    fn evict(&mut self, _incoming: Request) -> Object {
        let victim = self.by_value.lowest_first().next().expect(NOT_EMPTY);
        let (value, _) = self.by_value.remove(victim).expect(NOT_EMPTY);
        self.inflation = value.into();
        victim
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Policy, testing::Case};
    use super::*;

    #[test]
    fn the_large_go_first_until_evictions_have_aged_the_small() {
        // `small` is valued at 1/2, and the others at 1/4, 2/4 and 3/4 in turn.
        assert_eq!(Case::new("small:2 a:4 b:4 small", "").hits(Policy::Gds, 6), "...H");
        assert_eq!(Case::new("small:2 a:4 b:4 c:4 small", "").hits(Policy::Gds, 6), ".....");
    }

    #[test]
    fn a_costly_object_stays_longer() {
        let mut case = Case::new("a:2 b:8 c:4 new", "--cost fetch-time");
        case.trace.fetch_seconds = Some(vec![1.0, 8.0, 1.0, 1.0]);
        assert_eq!(case.victims(GreedyDualSize::new(case.setup(14))), "c a b");
    }

    #[test]
    fn with_one_size_it_is_lru() {
        let mut case = Case::random(1, "");
        case.trace.requests.iter_mut().for_each(|request| request.size = 4);
        assert_eq!(Policy::Gds.run(case.setup(200)), Policy::Lru.run(case.setup(200)));
    }
}
