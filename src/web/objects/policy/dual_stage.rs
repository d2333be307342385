//! `dual-stage` and `dual-stage-lru`: `size-lru` or `lru` behind admission control, with a
//! first-in first-out victim cache (Sudarshan 2007, sections 3.2.1.3 and 3.2.1.4).

use super::setup::{NOT_EMPTY, Setup};
use super::size_lru::SizeLru;
use crate::web::objects::cache::{Answer, Cache, Replacement};
use crate::web::objects::index::{Aging, Queue};
use crate::web::objects::trace::{Object, Request, Time};

const LEAST_ADMISSION_ENTRIES: usize = 16;

struct Room {
    capacity: u64,
    free: u64,
}

pub(super) struct DualStage<'a> {
    setup: Setup<'a>,
    main: SizeLru<'a>,
    main_room: Room,
    victims: Queue,
    victim_room: Room,
    /// For each cached object, the request that fetched it.
    fetched_by: Vec<Request>,
    /// The paper's auxiliary cache: the ids of the latest requests.
    remembered: Queue,
    admission_entries: usize,
    last_request: Vec<Time>,
}

impl<'a> DualStage<'a> {
    pub fn new(setup: Setup<'a>, main: SizeLru<'a>) -> Self {
        let room = |capacity| Room { capacity, free: capacity };
        let victim_bytes = (setup.capacity as f64 * setup.parameters.victim_share) as u64;
        let mean_size = setup.trace.distinct_bytes() as f64 / setup.objects() as f64;
        let twice_what_fits = (2.0 * setup.capacity as f64 / mean_size) as usize;
        let default_entries = twice_what_fits.max(LEAST_ADMISSION_ENTRIES);
        Self {
            setup,
            main,
            main_room: room(setup.capacity.saturating_sub(victim_bytes)),
            victims: Queue::new(setup.objects()),
            victim_room: room(victim_bytes),
            fetched_by: vec![Request { object: 0, time: 0, size: 0 }; setup.objects()],
            remembered: Queue::new(setup.objects()),
            admission_entries: setup.parameters.admission_entries.unwrap_or(default_entries),
            last_request: vec![0; setup.objects()],
        }
    }

    /// The most that may be evicted for this request, as a sum of cost / age.
    fn worth(&self, request: Request) -> Option<f64> {
        if self.admission_entries == 0 {
            return Some(f64::INFINITY);
        }
        let age = f64::from(request.time - self.last_request[request.object as usize]) + 1.0;
        self.remembered.contains(request.object).then(|| self.setup.cost(request) / age)
    }

    /// Puts an object in the main cache, unless what it would push out is worth as much.
    fn admit(&mut self, fetch: Request, now: Time, worth: f64) {
        let mut outgoing: Vec<Aging> = Vec::new();
        let (mut free, mut loss) = (self.main_room.free, 0.0);
        while free < fetch.size {
            let candidate = self.main.tournament.pop_greatest(now).expect(NOT_EMPTY);
            let stored = self.fetched_by[candidate.object as usize];
            free += stored.size;
            loss += self.setup.cost(stored) / candidate.age(now);
            outgoing.push(candidate);
            if loss >= worth {
                outgoing.into_iter().for_each(|spared| self.main.tournament.set(spared));
                return;
            }
        }
        outgoing.into_iter().for_each(|victim| self.demote(victim.object));
        self.main_room.free = free - fetch.size;
        self.fetched_by[fetch.object as usize] = fetch;
        self.main.insert(fetch);
        self.main.hit(Request { time: now, ..fetch });
    }

    fn demote(&mut self, object: Object) {
        let size = self.fetched_by[object as usize].size;
        if size.max(1) > self.victim_room.capacity {
            return;
        }
        while self.victim_room.free < size {
            let oldest = self.victims.pop_oldest().expect(NOT_EMPTY);
            self.victim_room.free += self.fetched_by[oldest as usize].size;
        }
        self.victim_room.free -= size;
        self.victims.push(object);
    }

    fn remember(&mut self, request: Request) {
        self.last_request[request.object as usize] = request.time;
        self.remembered.push(request.object);
        if self.remembered.len() > self.admission_entries {
            self.remembered.pop_oldest();
        }
    }
}

impl Cache for DualStage<'_> {
    fn serve(&mut self, request: Request) -> Answer {
        let answer = if self.main.tournament.get(request.object).is_some() {
            self.main.hit(request);
            Answer::Hit
        } else if self.victims.remove(request.object) {
            let fetch = self.fetched_by[request.object as usize];
            self.victim_room.free += fetch.size;
            self.admit(fetch, request.time, f64::INFINITY);
            Answer::Hit
        } else {
            if request.size <= self.main_room.capacity
                && let Some(worth) = self.worth(request)
            {
                self.admit(request, request.time, worth);
            }
            Answer::Miss
        };
        self.remember(request);
        answer
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Policy, testing::Case};

    fn hits(requests: &str, flags: &str, capacity: u64) -> String {
        Case::new(requests, flags).hits(Policy::DualStage, capacity)
    }

    #[test]
    fn only_a_remembered_object_is_admitted() {
        assert_eq!(hits("a a a", "", 6), "..H");
        assert_eq!(hits("a b c a a a", "--admission-entries 2", 6), ".....H");
    }

    #[test]
    fn an_object_must_be_worth_more_than_all_that_it_evicts() {
        // At its second request `big` is worth 1/6, against 1/4 + 1/2 for `a` and `b`.
        assert_eq!(hits("big:2 a a b b big a b", "--victim-share 0", 2), "......HH");
        // Here it is worth 1/2, against 1/5 + 1/3 and, one request later, 1/6 + 1/4.
        assert_eq!(hits("a a b b big:2 big big big", "--victim-share 0", 2), ".......H");
    }

    #[test]
    fn a_sixth_of_the_cache_gives_victims_a_second_chance() {
        // `f` pushes `a` into the victim cache; `a` returns and pushes out `b`, then `g` and `c` do.
        assert_eq!(hits("a b c d e f a g c b", "--admission-entries 0", 6), "......H.H.");
    }

    #[test]
    fn without_its_two_additions_it_is_the_plain_policy() {
        let case = Case::random(5, "--admission-entries 0 --victim-share 0");
        assert_eq!(Policy::DualStage.run(case.setup(500)), Policy::SizeLru.run(case.setup(500)));
        assert_eq!(Policy::DualStageLru.run(case.setup(500)), Policy::Lru.run(case.setup(500)));
    }

    #[test]
    fn over_lru_the_oldest_is_weighed_and_demoted_whatever_its_size() {
        let hits = |policy, flags| Case::new("a:1 a b:4 b c:1 c b", flags).hits(policy, 5);
        assert_eq!(hits(Policy::DualStageLru, "--victim-share 0"), "......H");
        assert_eq!(hits(Policy::DualStage, "--victim-share 0"), ".......");
        let case = Case::new("a b c d e f a", "--admission-entries 0");
        assert_eq!(case.hits(Policy::DualStageLru, 6), "......H");
    }
}
