//! Belady's optimum: evict the line whose next use is farthest off. It needs the whole trace.
//!
//! With hints it has the fewest demand misses: a line whose next access is a write-back or a
//! prefetch comes back at no cost, so it goes before any that a demand waits for.

use rustc_hash::FxHashMap;

use super::cache::{Geometry, Misses};
use super::costly::CostlyLines;
use super::study::Study;
use super::trace::{Kind, Run};
use crate::common::error::{Error, Result};
use crate::common::memory;

const MAX_ACCESSES: usize = 1 << 29;
/// What a full map takes once it has doubled, for each line that it held.
const GROWN_MAP_BYTES_PER_LINE: u64 = 40;
/// In place of the next use, for an empty way and for a line that is never used again.
const EMPTY: u32 = u32::MAX;
const NEVER: u32 = EMPTY - 1;
/// Added to the time of an access that its line need not be kept for.
const UNDEMANDED: u32 = 1 << 30;

/// The trace so far, less the accesses that repeat the one before, which hit in any cache.
/// One that makes its line dirty stays.
#[derive(Default)]
pub(super) struct Recording {
    lines: Vec<u64>,
    /// Those past its end are reads.
    kinds: Vec<Kind>,
    /// How many of the lines are the warm-up.
    uncounted: usize,
}

impl Recording {
    pub fn extend(&mut self, run: Run<'_>, is_warm_up: bool) -> Result<()> {
        let lines = run.lines;
        let count = self.lines.len() + lines.len();
        if count > self.lines.capacity() {
            // The next uses and the kinds need room too.
            let more = lines.len().max(count / 4);
            let bytes = more * size_of::<u64>()
                + (count + more) * (size_of::<u32>() + 2 * usize::from(!run.details.is_empty()));
            if bytes as u64 > memory::room() || self.lines.try_reserve_exact(more).is_err() {
                return Err(too_long());
            }
        }
        if count > MAX_ACCESSES {
            return Err(too_long());
        }
        if run.details.is_empty() {
            self.lines.extend(lines.chunk_by(u64::eq).map(|run| run[0]));
        } else {
            self.kinds.resize(self.lines.len(), Kind::Read);
            for (line, detail) in run.accesses() {
                let was_written = self.kinds.last().is_some_and(|kind| kind.writes());
                if self.lines.last() != Some(&line) || detail.kind.writes() && !was_written {
                    self.lines.push(line);
                    self.kinds.push(detail.kind);
                }
            }
        }
        if is_warm_up {
            self.uncounted = self.lines.len();
        }
        Ok(())
    }

    pub fn into_future(mut self, study: Study) -> Result<Future> {
        if !self.kinds.is_empty() || !study.is_plain() {
            self.kinds.resize(self.lines.len(), Kind::Read);
        }
        let mut next_uses = vec![NEVER; self.lines.len()];
        let mut upcoming = FxHashMap::default();
        for (time, &line) in self.lines.iter().enumerate().rev() {
            if upcoming.len() == upcoming.capacity() {
                let bytes = upcoming.len() as u64 * GROWN_MAP_BYTES_PER_LINE;
                if bytes > memory::room() || upcoming.try_reserve(1).is_err() {
                    return Err(too_long());
                }
            }
            next_uses[time] = upcoming.insert(line, time as u32).unwrap_or(NEVER);
        }
        if study.hints {
            let is_undemanded =
                |time: u32| self.kinds.get(time as usize).is_some_and(|it| !it.is_demand());
            for next_use in next_uses.iter_mut().filter(|time| is_undemanded(**time)) {
                *next_use += UNDEMANDED;
            }
        }
        Ok(Future { trace: self, next_uses, study })
    }
}

fn too_long() -> Error {
    Error::Input(format!(
        "opt keeps the trace in memory, and this one is too long: the limit is {MAX_ACCESSES} \
         accesses, memory allowing. Shorten it, or leave out opt"
    ))
}

/// Each access with the time of the next one to the same line.
pub(super) struct Future {
    trace: Recording,
    next_uses: Vec<u32>,
    study: Study,
}

impl Future {
    pub fn misses(&self, geometry: Geometry, costly: &CostlyLines) -> Misses {
        match self.trace.kinds.is_empty() {
            true => self.count::<false>(geometry, costly),
            false => self.count::<true>(geometry, costly),
        }
    }

    #[inline(never)]
    fn count<const HAS_KINDS: bool>(&self, geometry: Geometry, costly: &CostlyLines) -> Misses {
        let Recording { lines, kinds, uncounted } = &self.trace;
        // A way holds only its line's next use: an access hits if some way is waiting for it.
        let mut awaited = vec![EMPTY; geometry.lines()];
        let mut dirty = vec![false; if HAS_KINDS { geometry.lines() } else { 0 }];
        let (mut misses, index) =
            (Misses::default(), if HAS_KINDS { self.study.index } else { Default::default() });
        for (time, (&line, &next_use)) in (0..).zip(lines.iter().zip(&self.next_uses)) {
            let kind = if HAS_KINDS { kinds[time as usize] } else { Kind::Read };
            let now = if self.study.hints && !kind.is_demand() { time + UNDEMANDED } else { time };
            let first = index.set_of(line, geometry.sets) * geometry.ways;
            let ways = &mut awaited[first..][..geometry.ways];
            let found = ways.iter().position(|&way| way == now);
            let way = found.unwrap_or_else(|| {
                let farthest = ways.iter().fold(0, |most, &way| way.max(most));
                ways.iter().position(|&way| way == farthest).unwrap_or(0)
            });
            ways[way] = next_use;
            let is_counted = found.is_none() && (!HAS_KINDS || time as usize >= *uncounted);
            if is_counted {
                misses.add(costly.contains(line), kind.is_demand());
            }
            if HAS_KINDS {
                let is_dirty = &mut dirty[first + way];
                misses.write_backs += u64::from(is_counted && *is_dirty);
                *is_dirty = kind.writes() || *is_dirty && found.is_some();
            }
        }
        misses
    }
}
