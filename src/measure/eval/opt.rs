//! Belady's optimum: evict the line whose next use is farthest off. It needs the whole trace.

use rustc_hash::FxHashMap;

use super::cache::{Geometry, Misses};
use super::costly::CostlyLines;
use crate::common::error::{Error, Result};
use crate::common::memory;

const MAX_ACCESSES: usize = 1 << 29;
/// What a full map takes once it has doubled, for each line that it held.
const GROWN_MAP_BYTES_PER_LINE: u64 = 40;
/// The next use of a line that is never used again, or of an empty way.
const NEVER: u32 = u32::MAX;

/// The trace so far, less the accesses that repeat the one before, which hit in any cache.
#[derive(Default)]
pub(super) struct Recording {
    lines: Vec<u64>,
}

impl Recording {
    pub fn extend(&mut self, lines: &[u64]) -> Result<()> {
        let count = self.lines.len() + lines.len();
        if count > self.lines.capacity() {
            // The next uses need room too.
            let more = lines.len().max(count / 4);
            let bytes = more * size_of::<u64>() + (count + more) * size_of::<u32>();
            if bytes as u64 > memory::room() || self.lines.try_reserve_exact(more).is_err() {
                return Err(too_long());
            }
        }
        if count > MAX_ACCESSES {
            return Err(too_long());
        }
        self.lines.extend(lines.chunk_by(u64::eq).map(|run| run[0]));
        Ok(())
    }

    pub fn into_future(self) -> Result<Future> {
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
        Ok(Future { lines: self.lines, next_uses })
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
    lines: Vec<u64>,
    next_uses: Vec<u32>,
}

impl Future {
    pub fn misses(&self, geometry: Geometry, costly: &CostlyLines) -> Misses {
        // A way holds only its line's next use: an access hits if some way is waiting for it.
        let mut awaited = vec![NEVER; geometry.lines()];
        let mut misses = Misses::default();
        for (time, (&line, &next_use)) in (0..).zip(self.lines.iter().zip(&self.next_uses)) {
            let ways = &mut awaited[geometry.set_of(line) * geometry.ways..][..geometry.ways];
            if let Some(way) = ways.iter_mut().find(|way| **way == time) {
                *way = next_use;
            } else if let Some(farthest) = ways.iter_mut().max() {
                *farthest = next_use;
                misses.add(costly.contains(line));
            }
        }
        misses
    }
}
