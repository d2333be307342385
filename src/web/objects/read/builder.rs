//! Collects requests, and fills in the sizes and fetch times that a log leaves out.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalogue::Catalogue;
use super::clock::Clock;
use crate::common::error::{Result, refuse};
use crate::web::objects::trace::{Link, Name, Object, Request, Time, Timeline, Trace};
use crate::web::objects::url;

const MAX_REQUESTS: usize = 1_000_000_000;
/// Sizes up to this are exact as floating-point numbers.
pub(super) const MAX_OBJECT_BYTES: u64 = 1 << 50;

/// One request as a line of text gives it.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Entry<'a> {
    pub id: &'a [u8],
    pub size: Option<u64>,
    pub fetch_seconds: Option<f64>,
    pub referrer: &'a [u8],
    pub time: &'a [u8],
    pub client: &'a [u8],
    /// The method or the status is one that a cache would not store.
    pub uncacheable: bool,
}

#[derive(Default)]
pub(super) struct Builder {
    catalogue: Catalogue,
    requests: Vec<Request>,
    without_size: Vec<Time>,
    /// It ends at the last request that has one.
    fetch_seconds: Vec<Option<f64>>,
    pub timeline: Option<Timeline>,
    clock: Clock,
    pub clients: Catalogue,
    referrers: Catalogue,
    /// When each pair of referrer and object was first seen.
    referrals: FxHashMap<(Object, Object), Time>,
}

impl Builder {
    pub fn is_empty(&self) -> bool {
        self.requests.is_empty()
    }

    /// The time of `entry`, if times are wanted. The first request settles whether the log has any.
    pub fn seconds(&mut self, entry: &Entry) -> Result<Option<f64>, &'static str> {
        let Some(timeline) = &self.timeline else { return Ok(None) };
        if timeline.seconds.is_empty() && (entry.time.is_empty() || !timeline.lines.is_empty()) {
            return Ok(None);
        }
        let seconds = self.clock.seconds(entry.time);
        seconds.map(Some).ok_or("it has no time in seconds or as a date. Mend it")
    }

    pub fn stamp(&mut self, seconds: Option<f64>, client: &[u8], line: u64) {
        if let Some(timeline) = &mut self.timeline {
            timeline.has_clients |= !client.is_empty();
            timeline.seconds.extend(seconds);
            timeline.clients.push(self.clients.add(if client.is_empty() { b"-" } else { client }));
            timeline.lines.push(line);
        }
    }

    pub fn add_numbered(&mut self, id: u64, size: u64) -> Result<()> {
        let object = self.catalogue.add_number(id);
        self.push(object, size)
    }

    pub fn add(&mut self, entry: &Entry) -> Result<()> {
        let (object, time) = (self.catalogue.add(entry.id), self.requests.len());
        if entry.size.is_none() {
            self.without_size.push(time as Time);
        }
        if entry.fetch_seconds.is_some() {
            self.fetch_seconds.resize(time, None);
            self.fetch_seconds.push(entry.fetch_seconds);
        }
        if !matches!(entry.referrer, b"" | b"-") {
            let referrer = self.referrers.add(entry.referrer);
            self.referrals.entry((referrer, object)).or_insert(time as Time);
        }
        self.push(object, entry.size.unwrap_or(0))
    }

    fn push(&mut self, object: Object, size: u64) -> Result<()> {
        if self.requests.len() == MAX_REQUESTS {
            refuse!("the log has more than {MAX_REQUESTS} requests. Replay a part of it");
        }
        self.requests.push(Request { object, time: self.requests.len() as Time, size });
        Ok(())
    }

    /// The trace has no names yet: they are in the catalogue.
    pub fn finish(mut self, notes: &mut Vec<String>) -> Result<(Trace, Catalogue)> {
        if !self.without_size.is_empty() {
            notes.push(self.fill_sizes());
        }
        if self.requests.iter().try_fold(0_u64, |sum, it| sum.checked_add(it.size)).is_none() {
            refuse!("the sizes add up to more than 2^64 bytes. Check that they are sizes");
        }
        let fetch_seconds = (!self.fetch_seconds.is_empty()).then(|| self.fill_fetch_times(notes));
        let links = links(self.referrers, &self.referrals, &self.catalogue);
        let trace = Trace { requests: self.requests, fetch_seconds, links, ..Trace::default() };
        Ok((trace, self.catalogue))
    }

    /// Each gap takes its object's latest earlier value, or else its first later one.
    fn fill_gaps<T: Copy>(&self, values: &mut [Option<T>]) {
        let mut known = vec![None; self.catalogue.len()];
        for time in (0..values.len()).chain((0..values.len()).rev()) {
            let latest = &mut known[self.requests[time].object as usize];
            *latest = values[time].or(*latest);
            values[time] = *latest;
        }
    }

    fn fill_sizes(&mut self) -> String {
        let mut sizes: Vec<_> = self.requests.iter().map(|request| Some(request.size)).collect();
        self.without_size.iter().for_each(|&time| sizes[time as usize] = None);
        self.fill_gaps(&mut sizes);
        for (request, size) in self.requests.iter_mut().zip(&sizes) {
            request.size = size.unwrap_or(0);
        }
        format!(
            "Requests without a size, which take their object's from another line (or 0): {}.",
            self.without_size.len()
        )
    }

    fn fill_fetch_times(&mut self, notes: &mut Vec<String>) -> Vec<f64> {
        let mut seconds = std::mem::take(&mut self.fetch_seconds);
        seconds.resize(self.requests.len(), None);
        let logged = seconds.iter().flatten().count();
        let mean = seconds.iter().flatten().sum::<f64>() / logged as f64;
        if logged < seconds.len() {
            self.fill_gaps(&mut seconds);
            notes.push(format!(
                "Requests without a fetch time, which take their object's from another line (or \
                 the mean): {}.",
                seconds.len() - logged
            ));
        }
        seconds.into_iter().map(|seconds| seconds.unwrap_or(mean)).collect()
    }
}

/// The object that each referrer names. A server logs paths but whole referrers, so the host whose
/// referrers name the most logged paths is taken for the server's own.
fn resolve(referrers: &[Name], objects: &Catalogue) -> Vec<Option<Object>> {
    let mut found = vec![None; referrers.len()];
    let mut by_host: BTreeMap<String, Vec<(usize, Object)>> = BTreeMap::new();
    for (at, referrer) in referrers.iter().enumerate() {
        let text = referrer.text();
        found[at] = objects.find(text.as_bytes());
        let (host, path) = url::split_host(text.split('#').next().unwrap_or(&text));
        if let (None, Some(object)) = (found[at], objects.find(path.as_bytes())) {
            let host = host.to_lowercase().trim_start_matches("www.").to_owned();
            by_host.entry(host).or_default().push((at, object));
        }
    }
    let distinct_paths = |matches: &&Vec<(usize, Object)>| {
        matches.iter().map(|&(_, object)| object).collect::<FxHashSet<_>>().len()
    };
    for &(at, object) in by_host.values().max_by_key(distinct_paths).into_iter().flatten() {
        found[at] = Some(object);
    }
    found
}

fn links(
    referrers: Catalogue,
    referrals: &FxHashMap<(Object, Object), Time>,
    objects: &Catalogue,
) -> Vec<Link> {
    let sources = resolve(&referrers.into_names(), objects);
    let link = |(&(referrer, to), &known_at): (&(Object, Object), &Time)| {
        Some(Link { from: sources[referrer as usize]?, to, embedded: false, known_at })
    };
    let mut links: Vec<Link> = referrals.iter().filter_map(link).collect();
    links.sort_unstable_by_key(|link| link.known_at);
    links
}
