//! `tdif`: among the oldest objects, evicts one that is quick to fetch (Zuck and others).

use super::setup::{NOT_EMPTY, Setup};
use crate::web::objects::cache::Replacement;
use crate::web::objects::index::Queue;
use crate::web::objects::parameters::Threshold;
use crate::web::objects::trace::{Object, Request};

pub(super) struct Tdif<'a> {
    fetch_seconds: &'a [f64],
    threshold: f64,
    pool_share: f64,
    is_far: Vec<bool>,
    /// Objects too new for the replacement pool.
    recent: Queue,
    near_pool: Queue,
    far_pool: Queue,
}

fn quantile(values: &[f64], share: f64) -> f64 {
    let rank = ((values.len() - 1) as f64 * share) as usize;
    *values.to_vec().select_nth_unstable_by(rank, f64::total_cmp).1
}

impl<'a> Tdif<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        let fetch_seconds = setup.trace.fetch_seconds.as_deref().expect("the input was checked");
        Self {
            fetch_seconds,
            threshold: match setup.parameters.threshold {
                Threshold::Seconds(seconds) => seconds,
                Threshold::Quantile(share) => quantile(fetch_seconds, share),
            },
            pool_share: setup.parameters.pool,
            is_far: vec![false; setup.objects()],
            recent: Queue::new(setup.objects()),
            near_pool: Queue::new(setup.objects()),
            far_pool: Queue::new(setup.objects()),
        }
    }

    fn pool_of(&mut self, object: Object) -> &mut Queue {
        if self.is_far[object as usize] { &mut self.far_pool } else { &mut self.near_pool }
    }

    /// The pool never has to shrink: only an eviction lowers its size, and that takes a member.
    fn fill_pool(&mut self) {
        let pooled = self.near_pool.len() + self.far_pool.len();
        let size = ((pooled + self.recent.len()) as f64 * self.pool_share).ceil() as usize;
        for _ in pooled..size.max(1) {
            let oldest = self.recent.pop_oldest().expect(NOT_EMPTY);
            self.pool_of(oldest).push(oldest);
        }
    }
}

impl Replacement for Tdif<'_> {
    fn hit(&mut self, request: Request) {
        self.pool_of(request.object).remove(request.object);
        self.recent.push(request.object);
    }

    fn insert(&mut self, request: Request) {
        self.is_far[request.object as usize] =
            self.fetch_seconds[request.time as usize] > self.threshold;
        self.recent.push(request.object);
    }

    fn evict(&mut self, _incoming: Request) -> Object {
        self.fill_pool();
        self.near_pool.pop_oldest().or_else(|| self.far_pool.pop_oldest()).expect(NOT_EMPTY)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Policy, testing::Case};
    use super::*;

    #[test]
    fn the_oldest_near_object_in_the_pool_goes_or_else_the_oldest() {
        let victims = |pool| {
            let mut case = Case::new("far1 near1 far2 near2 new", &format!("--threshold 2 {pool}"));
            case.trace.fetch_seconds = Some(vec![5.0, 1.0, 5.0, 2.0, 1.0]);
            case.victims(Tdif::new(case.setup(4)))
        };
        assert_eq!(victims("--pool 0.5"), "near1 far1 far2 near2");
        assert_eq!(victims("--pool 1"), "near1 near2 far1 far2");
        assert_eq!(victims("--pool 0"), "far1 near1 far2 near2");
    }

    #[test]
    fn a_percentage_is_a_percentile_of_the_fetch_times() {
        let threshold = |flags| {
            let mut case = Case::new("a b c d e", flags);
            case.trace.fetch_seconds = Some(vec![9.0, 1.0, 7.0, 3.0, 5.0]);
            Tdif::new(case.setup(4)).threshold
        };
        assert_eq!(["", "--threshold 75%", "--threshold 100%"].map(threshold), [5.0, 7.0, 9.0]);
    }

    #[test]
    fn the_three_queues_agree_with_a_scan_of_the_pool() {
        let case = Case::random(1, "--threshold 0.3");
        let seconds = case.trace.fetch_seconds.as_ref().unwrap();
        let scanned = case.scan(500, |cached, _| {
            let pool = &cached[..cached.len().div_ceil(4)];
            pool.iter().position(|it| seconds[it.first.time as usize] <= 0.3).unwrap_or(0)
        });
        assert_eq!(Policy::Tdif.run(case.setup(500)), scanned);
    }
}
