//! `rlru`, `rslru`, `hrlru` and `hrslru`: evict the least useful of N samples, and keep the next
//! M for the next eviction (Sudarshan 2007, section 3.2.2).

use std::cmp::Reverse;

use fastrand::Rng;

use super::setup::Setup;
use crate::web::objects::cache::Replacement;
use crate::web::objects::trace::{Object, Request, Time};

#[derive(Clone, Copy)]
pub(super) enum Utility {
    Age,
    SizeTimesAge,
}

/// Moves a random choice from `items[from..]` into `items[from..to]`, without repeats.
pub(super) fn draw<T>(items: &mut [T], from: usize, to: usize, random: &mut Rng) {
    for at in from..to {
        items.swap(at, random.u32(at as u32..items.len() as u32) as usize);
    }
}

pub(super) struct Randomized {
    utility: Utility,
    samples: usize,
    keep: usize,
    /// Each cached object with its size. The first `kept` are the samples kept from last time.
    cached: Vec<(Object, u64)>,
    kept: usize,
    /// For each object, the times of its latest `depth` requests, the newest first.
    histories: Vec<Option<Time>>,
    depth: usize,
    ranks_by_history: bool,
    random: Rng,
}

impl Randomized {
    pub fn new(setup: Setup, utility: Utility) -> Self {
        Self {
            utility,
            samples: setup.parameters.samples.into(),
            keep: setup.parameters.kept_samples(),
            cached: Vec::new(),
            kept: 0,
            histories: vec![None; setup.objects()],
            depth: 1,
            ranks_by_history: false,
            random: Rng::with_seed(setup.parameters.seed),
        }
    }

    pub fn with_history(setup: Setup, utility: Utility) -> Self {
        let depth = usize::from(setup.parameters.history);
        let histories = vec![None; setup.objects() * depth];
        Self { histories, depth, ranks_by_history: true, ..Self::new(setup, utility) }
    }

    fn history(&mut self, object: Object) -> &mut [Option<Time>] {
        &mut self.histories[object as usize * self.depth..][..self.depth]
    }

    fn usefulness(&self, (object, size): (Object, u64), now: Time) -> impl Ord + use<> {
        let history = &self.histories[object as usize * self.depth..][..self.depth];
        let age = u128::from(now - history[0].unwrap_or(0)) + 1;
        let waste = match self.utility {
            Utility::Age => age,
            Utility::SizeTimesAge => age * u128::from(size),
        };
        (history[self.depth - 1].filter(|_| self.ranks_by_history), Reverse(waste), history[0])
    }
}

impl Replacement for Randomized {
    fn hit(&mut self, request: Request) {
        let history = self.history(request.object);
        history.rotate_right(1);
        history[0] = Some(request.time);
    }

    fn insert(&mut self, request: Request) {
        self.history(request.object).fill(None);
        self.hit(request);
        self.cached.push((request.object, request.size));
    }

    fn evict(&mut self, incoming: Request) -> Object {
        let count = self.samples.min(self.cached.len());
        draw(&mut self.cached, self.kept, count, &mut self.random);
        let mut cached = std::mem::take(&mut self.cached);
        cached[..count].sort_by_cached_key(|&sample| self.usefulness(sample, incoming.time));
        self.kept = self.keep.min(count - 1);
        cached.swap(0, self.kept);
        let (victim, _) = cached.swap_remove(self.kept);
        self.cached = cached;
        victim
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Policy, testing::Case};
    use super::*;

    #[test]
    fn a_sample_of_the_whole_cache_gives_the_exact_policy() {
        let case = Case::random(1, "--samples 200");
        let run = |policy: Policy| policy.run(case.setup(600));
        assert_eq!(run(Policy::Rlru), run(Policy::Lru));
        assert_eq!(run(Policy::Rslru), run(Policy::SizeLru));
    }

    #[test]
    fn history_comes_first_and_the_utility_breaks_ties() {
        // `c` and `d` have no second-latest request; `a`'s is older than `b`'s.
        let case = Case::new("a b b c:1 d:9 a new", "");
        let victims = |utility| case.victims(Randomized::with_history(case.setup(12), utility));
        assert_eq!(victims(Utility::Age), "c d a b");
        assert_eq!(victims(Utility::SizeTimesAge), "d c a b");
    }

    #[test]
    fn the_next_least_useful_samples_are_kept() {
        let requests: Vec<String> = (0..100).map(|number| number.to_string()).collect();
        let case = Case::new(&requests.join(" "), "--samples 8 --keep 7");
        let mut policy = Randomized::new(case.setup(99), Utility::Age);
        case.trace.requests[..99].iter().for_each(|&request| policy.insert(request));
        let first = policy.evict(case.trace.requests[99]);
        let kept = policy.cached[..7].to_vec();
        assert!(kept.iter().all(|&(object, _)| object > first));
        policy.evict(case.trace.requests[99]);
        assert!(policy.cached[..7].iter().filter(|sample| kept.contains(sample)).count() >= 6);
    }
}
