//! Collects requests, within the limits on a log's length and on memory.

use rustc_hash::FxHashMap;

use super::catalogue::Catalogue;
use super::clock::Clock;
use super::entry::Entry;
use super::referrals::links;
use crate::common::error::{Result, refuse};
use crate::common::input::Origin;
use crate::common::input::fields::could_be_grouped;
use crate::common::memory;
use crate::web::objects::spool::{Logged, Spool};
use crate::web::objects::stream::Stream;
use crate::web::objects::trace::{Object, Time, Timeline, Trace};

const MAX_REQUESTS: usize = 1_000_000_000;
/// A packed log is refused once it has this many lines, and that many for each of its bytes.
const MANY_LINES: u64 = 1 << 26;
const MAX_LINES_PER_PACKED_BYTE: u64 = 32;

/// Memory is checked each time that it may have grown by this much.
const CHECK_BYTES: usize = 16 << 20;
/// What an entry of a map may yet take, when the map doubles or becomes a list of names.
const GROWTH_BYTES: usize = 64;
/// A request with its fetch time, and what `opt` or `tdif` adds.
const LOADED_BYTES: usize = 32;
const TIMELINE_BYTES: usize = 20;

#[derive(Default)]
pub(super) struct Builder {
    catalogue: Catalogue,
    spool: Spool,
    /// The largest part that was sent of each object.
    parts: FxHashMap<Object, u64>,
    /// Whether the requests will be brought into memory.
    pub loads: bool,
    unchecked_bytes: usize,
    name: Vec<u8>,
    pub timeline: Option<Timeline>,
    pub clock: Clock,
    pub is_comma_separated: bool,
    pub clients: Catalogue,
    referrers: Catalogue,
    /// When each pair of referrer and object was first seen.
    referrals: FxHashMap<(Object, Object), Time>,
}

impl Builder {
    pub fn len(&self) -> usize {
        self.spool.len
    }

    pub fn is_empty(&self) -> bool {
        self.spool.len == 0
    }

    /// The time of `entry`, if times are wanted. The first request settles whether the log has any.
    pub fn seconds(&mut self, entry: &Entry) -> Result<Option<f64>, &'static str> {
        let Some(timeline) = &self.timeline else { return Ok(None) };
        if timeline.seconds.is_empty() && entry.time.is_empty() {
            return Ok(None);
        }
        if timeline.seconds.is_empty() && !timeline.lines.is_empty() {
            return Err("it has a time, but the first request has none. Give each a time");
        }
        if self.is_comma_separated && could_be_grouped(entry.time) {
            return Err("the time's comma could mark thousands or decimals. Write it without");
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
        self.push(Logged { object, size: Some(size), fetch_seconds: None })
    }

    #[inline]
    pub fn add(&mut self, entry: &Entry) -> Result<()> {
        let name = entry.name(&mut self.name);
        if self.spool.len == 0 && !entry.host.is_empty() {
            self.catalogue.set_home(name);
        }
        let object = self.catalogue.add(name);
        self.unchecked_bytes += name.len() + entry.referrer.len() + entry.client.len();
        if !matches!(entry.referrer, b"" | b"-") {
            let referrer = self.referrers.add(entry.referrer);
            self.referrals.entry((referrer, object)).or_insert(self.spool.len as Time);
        }
        if let Some(part) = entry.size.filter(|_| entry.is_part) {
            let largest = self.parts.entry(object).or_default();
            *largest = part.max(*largest);
        }
        let size = entry.size.filter(|_| !entry.is_part);
        self.push(Logged { object, size, fetch_seconds: entry.fetch_seconds })
    }

    #[inline]
    fn push(&mut self, request: Logged) -> Result<()> {
        if self.spool.len == MAX_REQUESTS {
            refuse!("the log has more than {MAX_REQUESTS} requests. Replay a part of it");
        }
        self.unchecked_bytes += GROWTH_BYTES;
        if self.unchecked_bytes >= CHECK_BYTES {
            self.check_memory()?;
        }
        self.spool.push(request)
    }

    fn check_memory(&mut self) -> Result<()> {
        self.unchecked_bytes = 0;
        let (requests, objects) = (self.spool.len, self.catalogue.len());
        let others = [self.clients.len(), self.referrers.len(), self.referrals.len()];
        let entries = objects + self.parts.len() + others.iter().sum::<usize>();
        let each = LOADED_BYTES * usize::from(self.loads)
            + TIMELINE_BYTES * usize::from(self.timeline.is_some());
        let (for_names, for_requests) = (entries * GROWTH_BYTES, requests * each);
        if (for_names + for_requests + 2 * CHECK_BYTES) as u64 > memory::room() {
            let mend = match for_requests > for_names && self.timeline.is_none() {
                true => {
                    ", or leave out opt and the policies that weigh fetch times, as --policy lru does: only they keep every request"
                }
                false => "",
            };
            refuse!(
                "the log is too large for the memory that is free: it is full after {requests} \
                 requests for {objects} objects. Replay a part of it{mend}"
            );
        }
        Ok(())
    }

    /// A few bytes can unpack to more lines than there is time for.
    #[inline]
    pub fn check_expansion(&self, origin: &Origin, lines: u64) -> Result<()> {
        if lines.is_multiple_of(MANY_LINES)
            && let Some(packed) =
                origin.packed_bytes().filter(|packed| lines / packed > MAX_LINES_PER_PACKED_BYTE)
        {
            refuse!(
                "{}: the first {packed} bytes unpack to {lines} lines, and the limit is \
                 {MAX_LINES_PER_PACKED_BYTE} for each byte. If that is meant, unpack it and pipe it in",
                origin.name
            );
        }
        Ok(())
    }

    /// The trace has no names yet: they are in the catalogue.
    pub fn finish(self, notes: &mut Vec<String>) -> Result<(Trace, Catalogue)> {
        let stream = Stream::new(self.spool, &self.parts, self.catalogue.len(), notes)?;
        let links = links(self.referrers, &self.referrals, &self.catalogue);
        Ok((Trace { stream: Some(stream), links, ..Trace::default() }, self.catalogue))
    }
}
