//! Plays of staged titles, replayed through a proxy that cannot hold them all.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::algorithm::{Buffer, Link};
use super::frames::Title;
use super::locking::Locking;
use crate::common::error::{Result, refuse};
use crate::common::input::quote;
use crate::web::objects::{
    Cache, Fir, Name, Object, Parameters, Policy, Request, Setup, Trace, replay,
};
use crate::web::support::findings::ratio;
use crate::web::support::log::Log;

pub(crate) struct Plays {
    /// The titles that are played, in the order of their first plays.
    titles: Vec<usize>,
    /// Each play, as a position in `titles`.
    sequence: Vec<Object>,
    capacities: Vec<u64>,
    /// The time of each play and the frame rate, if `fir` is also to run with locks.
    pub timing: Option<(Vec<f64>, f64)>,
}

#[derive(Debug, Clone, Serialize)]
pub(super) struct Outcome {
    pub policy: &'static str,
    pub capacity_bytes: u64,
    pub requests: u64,
    pub misses: u64,
    pub hit_ratio: f64,
    /// Of the staged bytes that the plays need.
    pub byte_hit_ratio: f64,
}

/// A file's or URL's last part, up to its first dot.
fn stem(name: &str) -> &str {
    let file = name.rsplit('/').next().unwrap_or(name);
    file.split(['.', '?']).next().unwrap_or(file)
}

impl Plays {
    /// An id in the log is a title's file name, or has the same stem.
    pub fn new(log: &Log, titles: &[Title], capacities: Vec<u64>) -> Result<Self> {
        let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (at, title) in titles.iter().enumerate() {
            by_name.entry(&title.name).or_default().push(at);
            if stem(&title.name) != title.name {
                by_name.entry(stem(&title.name)).or_default().push(at);
            }
        }
        let mut plays = Self { titles: Vec::new(), sequence: Vec::new(), capacities, timing: None };
        let mut numbers: Vec<Option<Object>> = vec![None; titles.len()];
        for (request, line) in log.trace.requests.iter().zip(&log.timeline.lines) {
            let id = log.trace.name(request.object);
            let found = by_name.get(&*id).or_else(|| by_name.get(stem(&id)));
            let Some(&[title]) = found.map(Vec::as_slice) else {
                refuse!(
                    "{}, line {line}: `{}` does not name one title. Give each title one file of \
                     frames, named as the log names it",
                    log.timeline.source,
                    quote(id.as_bytes())
                );
            };
            plays.sequence.push(*numbers[title].get_or_insert_with(|| {
                plays.titles.push(title);
                plays.titles.len() as Object - 1
            }));
        }
        Ok(plays)
    }

    pub(super) fn outcomes(&self, titles: &[Title], link: Link, buffer: Buffer) -> Vec<Outcome> {
        let staged = |&title: &usize| link.stored_ends(&titles[title].frames, buffer).collect();
        let ends: Vec<Vec<u64>> = self.titles.iter().map(staged).collect();
        let request = |(time, &object): (u32, &Object)| Request {
            object,
            time,
            size: ends[object as usize].last().copied().unwrap_or(0),
        };
        let trace = Trace {
            requests: (0..).zip(&self.sequence).map(request).collect(),
            names: (0..ends.len() as u64).map(Name::Number).collect(),
            ..Trace::default()
        };
        let (requests, bytes) = (self.sequence.len() as u64, trace.requested_bytes());
        let parameters = Parameters::default();
        let at_capacity = |&capacity: &u64| {
            let setup = Setup { trace: &trace, parameters: &parameters, capacity };
            let fir = || Fir::with_frame_ends(setup, &ends);
            // The thesis sets `fir` beside these two.
            let mut caches = vec![("fir", Box::new(fir()) as Box<dyn Cache>)];
            caches.extend([("lru", Policy::Lru.build(setup)), ("lfu", Policy::Lfu.build(setup))]);
            if let Some((seconds, fps)) = &self.timing {
                caches.push(("fir-locking", Box::new(Locking::new(fir(), &ends, seconds, *fps))));
            }
            let outcome = |(policy, mut cache): (&'static str, Box<dyn Cache>)| {
                let totals = replay(cache.as_mut(), &trace);
                Outcome {
                    policy,
                    capacity_bytes: capacity,
                    requests,
                    misses: totals.misses,
                    hit_ratio: ratio(requests - totals.misses, requests),
                    byte_hit_ratio: 1.0 - ratio(totals.missed_bytes, bytes),
                }
            };
            caches.into_iter().map(outcome).collect::<Vec<_>>()
        };
        self.capacities.iter().flat_map(at_capacity).collect()
    }
}
