//! Requests that are not in memory, with the sizes and fetch times that their log left out.
//!
//! Each gap takes its object's latest earlier value, or else its first later one.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::spool::{Logged, Spool};
use crate::common::error::{Error, Result, refuse};

#[derive(Debug)]
pub(crate) struct Stream {
    spool: Spool,
    /// Each object's first, if there are gaps to fill.
    first_sizes: Vec<u64>,
    first_fetch_seconds: Vec<f64>,
    /// The latency and the bytes a second that replace the log's fetch times.
    pub(super) link: Option<(f64, f64)>,
    pub(super) requested_bytes: u64,
    pub(super) distinct_bytes: u64,
    failure: OnceLock<Error>,
}

impl Stream {
    /// `parts` has the largest part that was sent of each object.
    pub(super) fn new(
        spool: Spool,
        parts: &FxHashMap<u32, u64>,
        objects: usize,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let (mut first_sizes, mut first_fetch_seconds) = (Vec::new(), Vec::new());
        if spool.with_size < spool.len {
            let sizes = firsts(&spool, objects, |request| request.size)?;
            let guessed = parts.keys().filter(|&&object| sizes[object as usize].is_none()).count();
            let size = |(object, size): (u32, Option<u64>)| size.or(parts.get(&object).copied());
            first_sizes = (0..).zip(sizes).map(|it| size(it).unwrap_or(0)).collect();
            notes.extend((guessed > 0).then(|| {
                format!(
                    "Warning: an object that is seen only in ranges (206), or as a key without its \
                     value, takes its largest part's size, which may be far too small. Such objects: {guessed}."
                )
            }));
            notes.push(format!(
                "Requests without their object's size, which take it from another line (or 0): {}.",
                spool.len - spool.with_size
            ));
        }
        if (1..spool.len).contains(&spool.with_fetch_time) {
            let mean = spool.total_fetch_seconds / spool.with_fetch_time as f64;
            let times = firsts(&spool, objects, |request| request.fetch_seconds)?;
            first_fetch_seconds = times.into_iter().map(|time| time.unwrap_or(mean)).collect();
            notes.push(format!(
                "Requests without a fetch time, which take their object's from another line (or \
                 the mean): {}.",
                spool.len - spool.with_fetch_time
            ));
        }
        let stream = Self {
            spool,
            first_sizes,
            first_fetch_seconds,
            link: None,
            requested_bytes: 0,
            distinct_bytes: 0,
            failure: OnceLock::new(),
        };
        stream.with_totals()
    }

    fn with_totals(self) -> Result<Self> {
        let (mut requested, mut distinct, mut next_new) = (0_u128, 0_u128, 0);
        self.for_each(|object, size, _| {
            let is_new = object == next_new;
            requested += u128::from(size);
            distinct += u128::from(size * u64::from(is_new));
            next_new += u32::from(is_new);
        });
        self.check()?;
        let Ok(requested_bytes) = u64::try_from(requested) else {
            refuse!("the sizes add up to more than 2^64 bytes. Check that they are sizes");
        };
        Ok(Self { requested_bytes, distinct_bytes: distinct as u64, ..self })
    }

    pub(super) fn len(&self) -> usize {
        self.spool.len
    }

    pub(super) fn has_fetch_times(&self) -> bool {
        self.spool.with_fetch_time > 0 || self.link.is_some()
    }

    /// Calls `visit` with each object, size and fetch time. [`Self::check`] says if any was lost.
    #[inline]
    pub(super) fn for_each(&self, mut visit: impl FnMut(u32, u64, Option<f64>)) {
        let (mut sizes, mut times) = (self.first_sizes.clone(), self.first_fetch_seconds.clone());
        let read = self.spool.for_each(|Logged { object, size, fetch_seconds }| {
            let size = filled(size, sizes.get_mut(object as usize)).unwrap_or(0);
            let seconds = match self.link {
                Some((latency, bytes_per_second)) => Some(latency + size as f64 / bytes_per_second),
                None => filled(fetch_seconds, times.get_mut(object as usize)),
            };
            visit(object, size, seconds);
        });
        if let Err(failure) = read {
            self.failure.get_or_init(|| failure);
        }
    }

    /// Fails if a pass could not read all of the temporary file.
    pub fn check(&self) -> Result<()> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }
}

#[inline]
fn filled<T: Copy>(value: Option<T>, latest: Option<&mut T>) -> Option<T> {
    let Some(latest) = latest else { return value };
    *latest = value.unwrap_or(*latest);
    Some(*latest)
}

/// The first value that the log gives for each object.
fn firsts<T: Copy>(
    spool: &Spool,
    objects: usize,
    value: fn(Logged) -> Option<T>,
) -> Result<Vec<Option<T>>> {
    let mut found = vec![None; objects];
    spool.for_each(|request| {
        let first = &mut found[request.object as usize];
        *first = first.or(value(request));
    })?;
    Ok(found)
}
