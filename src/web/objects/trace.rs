//! A request log, with its objects numbered from zero.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::stream::Stream;
use crate::common::error::Result;

/// An object's number: its rank by first request.
pub(crate) type Object = u32;

/// A request's position in the trace, which is the only clock that the policies have.
pub(crate) type Time = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Request {
    pub object: Object,
    pub time: Time,
    pub size: u64,
}

/// A link from one object to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Link {
    pub from: Object,
    pub to: Object,
    /// A browser loads the target without a click, as it does an image.
    pub embedded: bool,
    /// A policy may not use the link before this time, when a referrer reveals it.
    pub known_at: Time,
}

#[derive(Debug, Default)]
pub(crate) struct Trace {
    /// The requests, if they are not in memory. `requests` and `fetch_seconds` are then empty.
    pub stream: Option<Stream>,
    pub requests: Vec<Request>,
    pub names: Vec<Name>,
    /// For each request, the seconds that a miss takes.
    pub fetch_seconds: Option<Vec<f64>>,
    /// In order of `known_at`.
    pub links: Vec<Link>,
    /// The subjects that a table gave, from the broadest to the narrowest.
    pub subjects: FxHashMap<Object, Vec<String>>,
}

/// A client's number: its rank by first request.
pub(crate) type Client = u32;

/// When each request came, from whom, and where the log has it. A request's `time` is its index.
#[derive(Debug, Default)]
pub(crate) struct Timeline {
    /// The log's name, for messages.
    pub source: String,
    /// In the log's order, which need not be that of time. Empty if the log has no times.
    pub seconds: Vec<f64>,
    pub clients: Vec<Client>,
    /// A log that names no clients has one, called `-`.
    pub client_names: Vec<Name>,
    pub has_clients: bool,
    /// A server writes each line as its request ends, so the times are a little out of order.
    pub is_server_log: bool,
    /// The format or a flag says what the times count, so that they are no spreadsheet's days.
    pub has_time_unit: bool,
    /// Or the number of the record, in a binary log.
    pub lines: Vec<u64>,
}

/// What the log calls an object.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Name {
    Number(u64),
    Text(Box<[u8]>),
}

impl Name {
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Number(number) => number.to_string().into(),
            Self::Text(text) => String::from_utf8_lossy(text),
        }
    }
}

impl Trace {
    pub fn object_count(&self) -> usize {
        self.names.len()
    }

    pub fn request_count(&self) -> usize {
        self.stream.as_ref().map_or(self.requests.len(), Stream::len)
    }

    pub fn has_fetch_times(&self) -> bool {
        self.stream.as_ref().map_or(self.fetch_seconds.is_some(), Stream::has_fetch_times)
    }

    /// Brings the requests into memory.
    pub(super) fn load(&mut self) -> Result<()> {
        let count = self.request_count();
        let mut requests = Vec::with_capacity(count);
        let mut times = self.has_fetch_times().then(|| Vec::with_capacity(count));
        self.each_request(|request, seconds| {
            requests.push(request);
            if let Some(times) = &mut times {
                times.extend(seconds);
            }
        });
        self.check_passes()?;
        (self.stream, self.requests, self.fetch_seconds) = (None, requests, times);
        Ok(())
    }

    /// Fails if a call of [`Self::each_request`] could not give them all.
    pub fn check_passes(&self) -> Result<()> {
        self.stream.as_ref().map_or(Ok(()), Stream::check)
    }

    /// Calls `visit` on each request in order, with the seconds that a miss takes.
    #[inline]
    pub fn each_request(&self, mut visit: impl FnMut(Request, Option<f64>)) {
        if let Some(stream) = &self.stream {
            let mut time = 0;
            stream.for_each(|object, size, seconds| {
                visit(Request { object, time, size }, seconds);
                time += 1;
            });
        }
        for (at, &request) in self.requests.iter().enumerate() {
            visit(request, self.fetch_seconds.as_ref().map(|seconds| seconds[at]));
        }
    }

    pub fn name(&self, object: Object) -> Cow<'_, str> {
        self.names[object as usize].text()
    }

    /// Replaces the fetch times with those of a link that has this delay and speed.
    pub fn fetch_over(&mut self, latency_seconds: f64, bytes_per_second: f64) {
        if let Some(stream) = &mut self.stream {
            stream.link = Some((latency_seconds, bytes_per_second));
            return;
        }
        let seconds = |request: &Request| latency_seconds + request.size as f64 / bytes_per_second;
        self.fetch_seconds = Some(self.requests.iter().map(seconds).collect());
    }

    pub fn requested_bytes(&self) -> u64 {
        let in_memory = || self.requests.iter().map(|request| request.size).sum();
        self.stream.as_ref().map_or_else(in_memory, |stream| stream.requested_bytes)
    }

    /// The smallest cache that holds every object, each at its first size.
    pub fn distinct_bytes(&self) -> u64 {
        if let Some(stream) = &self.stream {
            return stream.distinct_bytes;
        }
        let (mut next_new, mut bytes) = (0, 0);
        for request in &self.requests {
            if request.object == next_new {
                next_new += 1;
                bytes += request.size;
            }
        }
        bytes
    }
}
