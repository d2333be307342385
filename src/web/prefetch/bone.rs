//! A timed log through the edges and the hub.
//!
//! A copy counts as cached from when it is asked for, so with everything off the hits are those of
//! `lru`. A hit on a copy that is still on the link waits for it.

use std::cmp::Reverse;

use super::edge::{Edge, Held, Job, Wishes};
use super::follows::Follows;
use super::link::Link;
use super::origin::Origin;
use super::settings::{Mode, Tuning};
use super::totals::{Purpose, Totals};
use crate::common::error::{Result, refuse};
use crate::web::objects::Lru;
use crate::web::objects::{Object, Request};
use crate::web::support::log::Log;
use crate::web::support::updates::Changes;

/// The headers of a reply that says whether a copy is current.
pub(super) const CHECK_BYTES: u64 = 300;
const USUAL_ORIGIN_SECONDS: f64 = 0.2;
const HUB_TIMES_EDGE: u64 = 10;
/// Every cached object is rechecked in each round, whether or not the log has requests in it.
const MAX_RECHECK_ROUNDS: f64 = 10_000.0;

#[derive(Clone, Copy)]
pub(crate) struct Scenario<'a> {
    pub log: &'a Log,
    pub changes: Option<&'a Changes>,
    pub tuning: &'a Tuning,
    pub bytes_per_second: f64,
    pub round_trip: f64,
}

pub(super) struct Bone<'a> {
    scenario: Scenario<'a>,
    mode: Mode,
    pub edges: Vec<Edge>,
    /// The version of each copy at the hub, which checks its copies over its fast link.
    hub: Lru<u64>,
    pushes: Wishes,
    origin: Origin<'a>,
    follows: Follows<'a>,
    /// The time of the latest request or job.
    clock: f64,
    pub totals: Totals,
}

impl<'a> Scenario<'a> {
    pub fn check(self, modes: &[Mode]) -> Result<()> {
        let (first, last) = self.log.span();
        let rechecks = modes.iter().any(|mode| mode.has(Mode::Revalidate));
        if rechecks && (last - first) / self.tuning.recheck > MAX_RECHECK_ROUNDS {
            refuse!("the log spans more than 10,000 rounds of rechecks. Raise --recheck");
        }
        if self.tuning.edges > 1 && !self.log.timeline.has_clients {
            refuse!("the log names no clients to deal to the edges. Add them, or drop --edges");
        }
        Ok(())
    }

    pub(super) fn start(self, mode: Mode, capacity: u64) -> Bone<'a> {
        let Tuning { edges, hub_capacity, free, recheck, .. } = *self.tuning;
        let recheck = mode.has(Mode::Revalidate).then_some(recheck);
        let edge = |_| Edge::new(capacity, Link::new(self.bytes_per_second, free), recheck);
        Bone {
            scenario: self,
            mode,
            edges: (0..edges).map(edge).collect(),
            hub: Lru::new(hub_capacity.unwrap_or(capacity.saturating_mul(HUB_TIMES_EDGE))),
            pushes: Wishes::default(),
            origin: Origin::new(self.changes),
            follows: Follows::new(self.log),
            clock: f64::NEG_INFINITY,
            totals: Totals { span: self.log.span(), ..Totals::default() },
        }
    }

    pub(super) fn replay(self, mode: Mode, capacity: u64) -> Totals {
        let mut bone = self.start(mode, capacity);
        self.log.requests().for_each(|(request, now, client)| bone.serve(request, now, client));
        bone.totals
    }

    /// The seconds that a miss at the hub adds, to this request or to idle work.
    fn origin_seconds(self, request: Option<Request>) -> f64 {
        let logged = || Some(self.log.trace.fetch_seconds.as_ref()?[request?.time as usize]);
        self.tuning.origin_time.or_else(logged).unwrap_or(USUAL_ORIGIN_SECONDS)
    }

    /// From the hub, over a free link.
    fn fetch_seconds(self, size: u64) -> f64 {
        self.round_trip + size as f64 / self.bytes_per_second
    }
}

impl Bone<'_> {
    pub fn serve(&mut self, request: Request, now: f64, client: usize) {
        self.work_until(now);
        self.clock = now;
        let (at, object) = (client % self.edges.len(), request.object);
        self.origin.observe(request);
        self.edges[at].count_request(object, now);
        let wait = match self.try_hit(at, object) {
            Some(ready) => {
                self.totals.hit_wait_seconds += ready - now;
                ready - now
            }
            None => self.miss(at, request) - now,
        };
        self.totals.wait_seconds += wait;
        if self.mode.has(Mode::Prefetch) {
            self.follows.observe(request, now, client);
            let edge = &mut self.edges[at];
            for (next, count) in self.follows.likely_after(object, self.scenario.tuning.confidence)
            {
                if edge.cache.peek(next).is_none() {
                    edge.linked.push_increase(next, (count, Reverse(next)));
                }
            }
        }
    }

    /// When the edge can answer from its own copy, if it has one to serve.
    fn try_hit(&mut self, at: usize, object: Object) -> Option<f64> {
        let (edge, now) = (&mut self.edges[at], self.clock);
        let copy = edge.cache.touch(object)?;
        let is_stale = copy.version != self.origin.version(object, now);
        let ready = copy.ready.max(now);
        self.totals.used_early_copies += u64::from(std::mem::take(&mut copy.is_early));
        if self.mode != Mode::CheckOnHit {
            self.totals.stale_hits += u64::from(is_stale);
            return Some(ready);
        }
        if is_stale {
            edge.cache.remove(object);
            return None;
        }
        // The reply is one packet, which slips in between those of longer transfers.
        self.send(at, Purpose::Revalidation, CHECK_BYTES);
        Some(ready.max(now + self.scenario.fetch_seconds(CHECK_BYTES)))
    }

    fn miss(&mut self, at: usize, request: Request) -> f64 {
        let Request { object, size, .. } = request;
        self.totals.misses += 1;
        let copy = self.fetch(at, object, size, Purpose::Demand, Some(request));
        self.edges[at].store(object, size, copy, self.mode.has(Mode::Prefetch), self.clock);
        if self.mode.has(Mode::Push) {
            let counts = self.edges.iter().map(|edge| edge.popularity(object, self.clock));
            let askers = counts.clone().filter(|&count| count > 0).count();
            if askers >= self.edges.len().div_ceil(2).max(2) {
                self.pushes.push(object, (counts.sum(), Reverse(object)));
            }
        }
        copy.ready
    }

    /// Sends a reply down one link, and says when it has arrived.
    fn send(&mut self, at: usize, purpose: Purpose, bytes: u64) -> f64 {
        self.totals.charge(purpose, bytes, self.clock);
        self.edges[at].link.send(bytes, self.clock) + self.scenario.round_trip
    }

    fn fetch(
        &mut self,
        at: usize,
        object: Object,
        size: u64,
        purpose: Purpose,
        by: Option<Request>,
    ) -> Held {
        let version = self.origin.version(object, self.clock);
        let mut ready = self.send(at, purpose, size);
        if self.hub.touch(object).is_none_or(|held| *held != version) {
            self.hub.remove(object);
            self.hub.insert(object, size, version, |_| {});
            ready += self.scenario.origin_seconds(by);
        }
        Held { version, ready, is_early: matches!(purpose, Purpose::Prefetch | Purpose::Push) }
    }

    /// Does the idle work that can start before `limit`, in order of time.
    fn work_until(&mut self, limit: f64) {
        loop {
            let job_at = |at: usize| self.edges[at].next_job(self.clock).map(|job| (at, job));
            let jobs = (0..self.edges.len()).filter_map(job_at);
            let job = jobs.min_by(|(_, a), (_, b)| a.0.total_cmp(&b.0));
            let job_start = job.map_or(f64::INFINITY, |(_, (start, _))| start);
            let all_idle = self.edges.iter().map(|it| it.link.idle_from).fold(self.clock, f64::max);
            if all_idle < limit.min(job_start)
                && let Some((object, _)) = self.pushes.pop()
            {
                self.clock = all_idle;
                self.push(object);
            } else if let Some((at, (start, job))) = job.filter(|_| job_start < limit) {
                self.clock = start;
                self.edges[at].begin(job);
                match job {
                    Job::Linked(object) => self.prefetch(at, object, f64::INFINITY),
                    Job::Recheck(object) => self.recheck(at, object),
                    Job::Popular(object) => {
                        self.prefetch(at, object, self.edges[at].popularity(object, start).into());
                    }
                }
            } else {
                return;
            }
        }
    }

    /// The object's size, if it is known and idle work may fetch it.
    fn quick_size(&self, object: Object) -> Option<u64> {
        let limit = self.scenario.tuning.fetch_limit;
        self.origin.size(object).filter(|&size| self.scenario.fetch_seconds(size) <= limit)
    }

    fn prefetch(&mut self, at: usize, object: Object, worth: f64) {
        if let Some(size) = self.quick_size(object)
            && worth > 0.0
            && self.edges[at].would_take(object, size, worth, self.clock)
        {
            let copy = self.fetch(at, object, size, Purpose::Prefetch, None);
            self.edges[at].store(object, size, copy, false, self.clock);
            self.totals.early_copies += 1;
        }
    }

    fn recheck(&mut self, at: usize, object: Object) {
        let now = self.clock;
        self.send(at, Purpose::Revalidation, CHECK_BYTES);
        let held = self.edges[at].cache.peek(object).map(|copy| copy.version);
        let has_changed = held != Some(self.origin.version(object, now));
        self.edges[at].adapt_rechecks(object, has_changed);
        if !has_changed {
            return self.edges[at].plan_recheck(object, now);
        }
        self.edges[at].cache.remove(object);
        // A copy that nobody asks for any more is dropped, or refreshing would keep it for ever.
        let is_wanted = self.edges[at].popularity(object, now) > 0;
        if let Some(size) = self.quick_size(object).filter(|_| is_wanted) {
            let copy = self.fetch(at, object, size, Purpose::Revalidation, None);
            self.edges[at].store(object, size, copy, false, now);
        }
    }

    /// A multicast takes up every link, and is charged once.
    fn push(&mut self, object: Object) {
        let (Some(size), now) = (self.quick_size(object), self.clock) else { return };
        let requests: u32 = self.edges.iter().map(|edge| edge.popularity(object, now)).sum();
        let worth = f64::from(requests) / self.edges.len() as f64;
        let takes = |&at: &usize| self.edges[at].would_take(object, size, worth, now);
        let takers: Vec<usize> = (0..self.edges.len()).filter(takes).collect();
        let Some(&first) = takers.first() else { return };
        let copy = self.fetch(first, object, size, Purpose::Push, None);
        for at in (0..self.edges.len()).filter(|&at| at != first) {
            self.edges[at].link.send(size, now);
        }
        self.totals.early_copies += takers.len() as u64;
        takers.into_iter().for_each(|at| self.edges[at].store(object, size, copy, false, now));
    }
}
