//! Accepts or refuses each message, and works out when each object is pinned.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::calendar::Calendar;
use super::messages::{Bookings, Message, Op};
use crate::web::objects::Object;

/// Of the changes at one instant, pins come first, so that an object passes between bookings
/// without a gap.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    Pin,
    /// The copy stays for as long as the common cache keeps it.
    Release,
    /// The copy goes with its pin.
    Discard,
    /// A copy in the common cache goes.
    Flush,
    /// The copy is fetched again.
    Refresh,
    /// The message with this index asks for the object's requests so far.
    Report(usize),
}

/// The URLs that the booking holds after the message, or why it was refused.
pub(super) type Reply = Result<usize, &'static str>;

pub(super) struct Decisions {
    pub replies: Vec<Reply>,
    /// For each message, the bytes that it has the cache fetch.
    pub fetched_bytes: Vec<u64>,
    /// In order of time.
    pub changes: Vec<(f64, Change, Object)>,
}

struct Booking {
    bytes: u64,
    interval: Range<f64>,
    /// Each object with the time at which it was added.
    held: BTreeMap<Object, f64>,
    used: u64,
}

type Changes = Vec<(f64, Change, Object)>;

impl Booking {
    fn hold(&mut self, object: Object, size: u64, now: f64) {
        self.held.insert(object, now);
        self.used += size;
    }

    fn named_or_all(&self, Message { objects, .. }: &Message) -> Vec<Object> {
        if objects.is_empty() { self.held.keys().copied().collect() } else { objects.clone() }
    }

    /// Records the pin that an object has had since `added`, and how it ends at `now`.
    fn close(&self, (object, added): (Object, f64), now: f64, how: Change, changes: &mut Changes) {
        let (from, to) = (added.max(self.interval.start), now.min(self.interval.end));
        if from < to {
            let how = if now < self.interval.end { how } else { Change::Release };
            changes.extend([(from, Change::Pin, object), (to, how, object)]);
        }
    }

    fn close_all(&self, now: f64, changes: &mut Changes) {
        for (&object, &added) in &self.held {
            self.close((object, added), now, Change::Release, changes);
        }
    }
}

struct Desk<'a> {
    sizes: &'a [u64],
    reservable: u64,
    calendar: Calendar,
    bookings: FxHashMap<&'a str, Booking>,
    changes: Changes,
    /// By the message at hand.
    fetched_bytes: u64,
}

const NO_ROOM: &str = "it does not fit throughout";
const UNKNOWN: &str = "there is no such booking";

/// Books `bytes` if they fit at every instant.
fn try_to_book(calendar: &mut Calendar, interval: &Range<f64>, bytes: u64, limit: u64) -> bool {
    calendar.add(interval, bytes.into());
    let fits = calendar.peak() <= limit.into();
    if !fits {
        calendar.add(interval, -i128::from(bytes));
    }
    fits
}

impl<'a> Desk<'a> {
    fn reserve(&mut self, message: &'a Message) -> Reply {
        let (Some(bytes), Some(begin), Some(end)) = (message.bytes, message.begin, message.end)
        else {
            unreachable!("the reader checks that a resv is whole");
        };
        if self.bookings.get(&*message.id).is_some_and(|old| message.time < old.interval.end) {
            return Err("the id is in use");
        }
        if !try_to_book(&mut self.calendar, &(begin..end), bytes, self.reservable) {
            return Err(NO_ROOM);
        }
        let mut booking = Booking { bytes, interval: begin..end, held: BTreeMap::new(), used: 0 };
        let sized = message.objects.iter().map(|&object| (self.sizes[object as usize], object));
        let mut smallest_first: Vec<(u64, Object)> = sized.collect();
        smallest_first.sort_unstable();
        for (size, object) in smallest_first {
            if size <= bytes - booking.used {
                booking.hold(object, size, message.time);
            }
        }
        let held = booking.held.len();
        self.fetched_bytes = booking.used;
        if let Some(ended) = self.bookings.insert(&message.id, booking) {
            ended.close_all(message.time, &mut self.changes);
        }
        Ok(held)
    }

    fn update(&mut self, message: &Message) -> Reply {
        let booking = self.bookings.get_mut(&*message.id).ok_or(UNKNOWN)?;
        let (old, now) = (booking.interval.clone(), message.time);
        let interval = message.begin.unwrap_or(old.start)..message.end.unwrap_or(old.end);
        let bytes = message.bytes.unwrap_or(booking.bytes);
        let new = message.objects.iter().filter(|object| !booking.held.contains_key(object));
        let new: Vec<(Object, u64)> = new.map(|&it| (it, self.sizes[it as usize])).collect();
        if now >= old.end {
            return Err("the booking has ended");
        }
        if interval.is_empty() {
            return Err("the booking would end before it begins");
        }
        if new.iter().fold(booking.used, |sum, (_, size)| sum.saturating_add(*size)) > bytes {
            return Err("the URLs exceed the booked space");
        }
        self.calendar.add(&old, -i128::from(booking.bytes));
        if !try_to_book(&mut self.calendar, &interval, bytes, self.reservable) {
            self.calendar.add(&old, booking.bytes.into());
            return Err(NO_ROOM);
        }
        if interval != old {
            booking.close_all(now, &mut self.changes);
            booking.held.values_mut().for_each(|added| *added = now);
        }
        (booking.bytes, booking.interval) = (bytes, interval);
        let used_before = booking.used;
        new.into_iter().for_each(|(object, size)| booking.hold(object, size, now));
        // Before its interval a booking has no copies, and only the new URLs add to what it will fetch.
        if booking.interval.contains(&now) {
            let named = booking.named_or_all(message);
            self.fetched_bytes = named.iter().map(|&object| self.sizes[object as usize]).sum();
            self.changes.extend(named.into_iter().map(|object| (now, Change::Refresh, object)));
        } else {
            self.fetched_bytes = booking.used - used_before;
        }
        Ok(booking.held.len())
    }

    /// An id is void once its booking has ended, but URLs can always be named.
    fn log(&mut self, message: &Message, index: usize) -> Reply {
        let booking = self.bookings.get(&*message.id).filter(|it| message.time < it.interval.end);
        let named = match booking {
            Some(booking) => booking.named_or_all(message),
            None if message.objects.is_empty() => {
                return Err("the booking has ended, or never was");
            }
            None => message.objects.clone(),
        };
        self.changes.extend(named.into_iter().map(|it| (message.time, Change::Report(index), it)));
        Ok(booking.map_or(0, |booking| booking.held.len()))
    }

    /// `rels` and `del`, of the URLs that are named or else of all.
    fn give_up(&mut self, message: &Message) -> Reply {
        let booking = self.bookings.get_mut(&*message.id).ok_or(UNKNOWN)?;
        let (deletes, all, now) = (message.op == Op::Del, message.objects.is_empty(), message.time);
        let named = booking.named_or_all(message);
        if !named.iter().all(|object| booking.held.contains_key(object)) {
            return Err("the booking does not hold every URL");
        }
        let used_before = booking.used;
        for object in named {
            let added = booking.held.remove(&object).unwrap_or(now);
            booking.used -= self.sizes[object as usize];
            let how = if deletes { Change::Discard } else { Change::Release };
            booking.close((object, added), now, how, &mut self.changes);
            self.changes.extend(deletes.then_some((now, Change::Flush, object)));
        }
        let held = booking.held.len();
        if deletes {
            let lost = if all { booking.bytes } else { used_before - booking.used };
            self.calendar.add(&booking.interval, -i128::from(lost));
            booking.bytes -= lost;
            if all {
                self.bookings.remove(&*message.id);
            }
        }
        Ok(held)
    }
}

pub(super) fn decide(bookings: &Bookings, reservable: u64) -> Decisions {
    let instants = bookings.messages.iter().flat_map(|it| [it.begin, it.end]).flatten().collect();
    let mut desk = Desk {
        sizes: &bookings.sizes,
        reservable,
        calendar: Calendar::new(instants),
        bookings: FxHashMap::default(),
        changes: Vec::new(),
        fetched_bytes: 0,
    };
    let (replies, fetched_bytes) = (bookings.messages.iter().enumerate())
        .map(|(index, message)| {
            let reply = match message.op {
                Op::Resv => desk.reserve(message),
                Op::Updt => desk.update(message),
                Op::Rels | Op::Del => desk.give_up(message),
                Op::Log => desk.log(message, index),
            };
            (reply, std::mem::take(&mut desk.fetched_bytes))
        })
        .unzip();
    let mut changes = desk.changes;
    desk.bookings.values().for_each(|booking| booking.close_all(f64::INFINITY, &mut changes));
    changes.sort_by(|a, b| a.partial_cmp(b).expect("times are numbers"));
    Decisions { replies, fetched_bytes, changes }
}

#[cfg(test)]
mod tests;
