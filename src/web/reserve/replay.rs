//! A log through a cache of which a part is booked.

use std::collections::BTreeMap;

use super::desk::Change;
use super::messages::Bookings;
use super::profiles::Profiles;
use crate::web::objects::{Object, Parameters, Policy, Request, Setup, Store};
use crate::web::support::log::Log;
use crate::web::support::updates::Changes;

/// "Others" are the requests for URLs that no booking names, so they are the same in every replay.
#[derive(Debug, Default)]
pub(super) struct Totals {
    pub hits: u64,
    pub pinned_hits: u64,
    pub stale_pinned_hits: u64,
    /// The requests and the hits that each `log` message is told of, by its index.
    pub logs: BTreeMap<usize, [u64; 2]>,
    pub other_requests: u64,
    pub other_hits: u64,
    pub prefetches: u64,
    pub prefetched_bytes: u64,
    /// Prefetched copies that a request then hit.
    pub used_prefetches: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Proxy<'a> {
    /// The bytes that cannot be booked.
    pub common_bytes: u64,
    pub policy: Policy,
    pub updates: Option<&'a Changes>,
    /// The request at which the common cache stores an object.
    pub admit: u32,
    pub changes: &'a [(f64, Change, Object)],
    pub profiles: Option<&'a Profiles>,
}

#[derive(Clone, Copy, Default)]
struct State {
    /// At its latest request, or else its first.
    size: u64,
    requests: u32,
    hits: u32,
    pins: u32,
    /// When the pinned copy was fetched.
    fetched: f64,
    is_named: bool,
    awaits_use: bool,
}

struct Replay<'a> {
    proxy: Proxy<'a>,
    objects: Vec<State>,
    common: Box<dyn Store + 'a>,
    totals: Totals,
}

impl Replay<'_> {
    fn apply(&mut self, (now, change, object): (f64, Change, Object), time: u32) {
        // A URL that the log lacks is never asked for.
        let Some(state) = self.objects.get_mut(object as usize) else { return };
        match change {
            Change::Pin if state.pins > 0 => state.pins += 1,
            Change::Pin => (state.pins, state.fetched, state.awaits_use) = (1, now, false),
            Change::Release | Change::Discard => state.pins -= 1,
            Change::Flush => {}
            Change::Refresh => state.fetched = now,
            Change::Report(message) => {
                let [requests, hits] = self.totals.logs.entry(message).or_default();
                *requests += u64::from(state.requests);
                return *hits += u64::from(state.hits);
            }
        }
        self.common.remove(object);
        if change == Change::Release && state.pins == 0 {
            self.common.serve(Request { object, time, size: state.size });
        }
    }

    fn serve(&mut self, request: Request, now: f64) {
        let (state, totals) = (&mut self.objects[request.object as usize], &mut self.totals);
        (state.size, state.requests) = (request.size, state.requests + 1);
        let hits = state.pins > 0 || self.common.contains(request.object);
        if state.pins == 0 && (hits || state.requests >= self.proxy.admit) {
            self.common.serve(request);
        }
        let version = |time| self.proxy.updates.map(|it| it.version(request.object, time));
        state.hits += u32::from(hits);
        totals.hits += u64::from(hits);
        totals.pinned_hits += u64::from(state.pins > 0);
        totals.stale_pinned_hits +=
            u64::from(state.pins > 0 && version(state.fetched) != version(now));
        totals.other_requests += u64::from(!state.is_named);
        totals.other_hits += u64::from(hits && !state.is_named);
        totals.used_prefetches += u64::from(std::mem::take(&mut state.awaits_use) && hits);
    }

    fn prefetch(&mut self, object: Object, time: u32) {
        let state = &mut self.objects[object as usize];
        if state.pins == 0 && !self.common.contains(object) && state.size <= self.proxy.common_bytes
        {
            self.common.serve(Request { object, time, size: state.size });
            state.awaits_use = true;
            self.totals.prefetches += 1;
            self.totals.prefetched_bytes += state.size;
        }
    }
}

impl Proxy<'_> {
    pub fn replay(self, log: &Log, bookings: &Bookings) -> Totals {
        let sizes = &bookings.sizes[..log.trace.object_count()];
        let mut objects: Vec<_> =
            sizes.iter().map(|&size| State { size, ..State::default() }).collect();
        for &named in bookings.messages.iter().flat_map(|message| &message.objects) {
            objects.get_mut(named as usize).into_iter().for_each(|state| state.is_named = true);
        }
        let parameters = &Parameters::default();
        let setup = Setup { trace: &log.trace, parameters, capacity: self.common_bytes };
        let common = self.policy.build_store(setup);
        let mut replay = Replay { proxy: self, objects, common, totals: Totals::default() };
        let mut changes = self.changes.iter().peekable();
        let mut returns = self.profiles.iter().flat_map(|profiles| &profiles.returns).peekable();
        for (request, now, _) in log.requests() {
            while let Some(&change) = changes.next_if(|(time, ..)| *time <= now) {
                replay.apply(change, request.time);
            }
            // Only this request shows that the client is back, so it cannot gain from the profile.
            replay.serve(request, now);
            if let Some((_, profile)) = returns.next_if(|(at, _)| *at == request.time) {
                profile.iter().for_each(|&object| replay.prefetch(object, request.time));
            }
        }
        changes.for_each(|&change| replay.apply(change, log.trace.requests.len() as u32));
        replay.totals
    }
}

#[cfg(test)]
mod tests {
    use super::super::desk::decide;
    use super::*;
    use crate::web::support::log::testing::{log, misses_under, random_log};

    const NO_URLS: &str = "0,resv,1,1,0,1";

    const PLAIN: Proxy = Proxy {
        common_bytes: 2,
        policy: Policy::SizeLru,
        updates: None,
        admit: 1,
        changes: &[],
        profiles: None,
    };

    fn totals(log: &Log, rows: &str, common_bytes: u64, admit: u32) -> Totals {
        let bookings = Bookings::of(rows, Some(log));
        let changes = &decide(&bookings, 1 << 30).changes;
        Proxy { common_bytes, admit, changes, ..PLAIN }.replay(log, &bookings)
    }

    #[test]
    fn with_nothing_pinned_it_is_size_lru() {
        for (seed, capacity) in [(1, 300), (2, 2000), (3, 7000)] {
            let log = random_log(seed);
            let misses = 1500 - totals(&log, NO_URLS, capacity, 1).hits;
            assert_eq!(misses, misses_under(Policy::SizeLru, &log, capacity).0);
        }
    }

    #[test]
    fn an_object_is_admitted_at_the_first_second_or_third_request() {
        let log = log("0/0/a/1 1/0/a/1 2/0/a/1 3/0/a/1");
        assert_eq!([1, 2, 3].map(|admit| totals(&log, NO_URLS, 1, admit).hits), [3, 2, 1]);
    }

    #[test]
    fn a_pinned_object_hits_throughout_its_interval_and_no_longer() {
        let mut random = fastrand::Rng::with_seed(1);
        for seed in 0..10 {
            let log = random_log(seed);
            let mut moment = || log.timeline.seconds[random.usize(..1500)];
            let mut pin = |name: u32| (name % 8, moment(), moment());
            let pins: Vec<_> =
                (0..24).map(&mut pin).filter(|(_, begin, end)| begin < end).collect();
            let row = |(id, (name, begin, end))| format!("0,resv,{id},999,{begin},{end},{name}\n");
            let rows: String = pins.iter().copied().enumerate().map(row).collect();
            let is_pinned = |(request, now, _): &(Request, f64, usize)| {
                let name: u32 = log.trace.name(request.object).parse().unwrap();
                pins.iter().any(|&(own, begin, end)| own == name && (begin..end).contains(now))
            };
            let expected = log.requests().filter(is_pinned).count() as u64;
            assert!(expected > 0);
            assert_eq!(totals(&log, &rows, 500, 3).pinned_hits, expected);
        }
    }

    #[test]
    fn a_released_copy_may_still_hit_and_a_deleted_one_does_not() {
        let log = log("1/0/a/5 6/0/a/5");
        let hits = |last: &str| totals(&log, &format!("0,resv,1,5,0,9,a\n{last}"), 5, 3).hits;
        assert_eq!(["5,rels,1", "5,del,1", "5,updt,1,,,6"].map(hits), [2, 1, 2]);
    }

    #[test]
    fn the_profile_arrives_after_the_request_that_shows_the_return() {
        let log = log("0/0/a/1 1/0/b/1 2/1/c/2 2000/0/a/1 2001/0/b/1");
        let profiles = Some(&Profiles::new(&log, &Default::default(), 2, 1800.0));
        let proxy = Proxy { profiles, ..PLAIN };
        let totals = proxy.replay(&log, &Bookings::of(NO_URLS, Some(&log)));
        assert_eq!((totals.hits, totals.prefetches, totals.used_prefetches), (1, 1, 1));
    }
}
