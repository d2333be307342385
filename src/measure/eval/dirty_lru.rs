//! True LRU that knows which lines are dirty: the inner cache of a study, and its baseline.

use super::cache::{Geometry, Misses};
use super::costly::CostlyLines;
use super::simulated::Cache;
use super::study::Study;
use super::trace::{Batch, Detail, Kind, Run};

#[derive(Clone, Copy, Default)]
struct Held {
    line: u64,
    is_dirty: bool,
}

enum Found {
    Hit,
    Miss { dirty_victim: Option<u64> },
}

pub(super) struct DirtyLru {
    geometry: Geometry,
    study: Study,
    /// Each set's lines, newest first.
    held: Vec<Held>,
    filled: Vec<u16>,
    misses: Misses,
}

impl DirtyLru {
    pub fn new(geometry: Geometry, study: Study) -> Self {
        let (held, filled) = (vec![Held::default(); geometry.lines()], vec![0; geometry.sets]);
        Self { geometry, study, held, filled, misses: Misses::default() }
    }

    pub fn bytes(geometry: Geometry) -> usize {
        geometry.lines() * size_of::<Held>() + geometry.sets * size_of::<u16>()
    }

    #[inline]
    fn access(&mut self, line: u64, writes: bool) -> Found {
        let Geometry { sets, ways } = self.geometry;
        let set = self.study.index.set_of(line, sets);
        let (held, filled) = (&mut self.held[set * ways..][..ways], usize::from(self.filled[set]));
        if let Some(place) = held[..filled].iter().position(|held| held.line == line) {
            held[place].is_dirty |= writes;
            held[..=place].rotate_right(1);
            return Found::Hit;
        }
        let place = match filled < ways {
            true => filled,
            false if self.study.clean_first => {
                held.iter().rposition(|held| !held.is_dirty).unwrap_or(ways - 1)
            }
            false => ways - 1,
        };
        self.filled[set] += u16::from(filled < ways);
        let victim = std::mem::replace(&mut held[place], Held { line, is_dirty: writes });
        held[..=place].rotate_right(1);
        Found::Miss { dirty_victim: victim.is_dirty.then_some(victim.line) }
    }

    /// Replaces `sent` with what the next cache out gets of `run`.
    pub fn pass_on(&mut self, run: Run<'_>, sent: &mut Batch) {
        sent.clear();
        for (line, Detail { kind, pc }) in run.accesses() {
            if let Found::Miss { dirty_victim } = self.access(line, kind.writes()) {
                // A store's data stay here, so its line is only read.
                sent.push(line, Detail { kind: Kind::Read, pc });
                if let Some(victim) = dirty_victim {
                    sent.push(victim, Detail { kind: Kind::WriteBack, pc: 0 });
                }
            }
        }
    }
}

impl Cache for DirtyLru {
    fn run(&mut self, run: Run<'_>, _: &[bool], costly: &CostlyLines) {
        for (line, Detail { kind, .. }) in run.accesses() {
            if let Found::Miss { dirty_victim } = self.access(line, kind.writes()) {
                self.misses.add(costly.contains(line), kind.is_demand());
                self.misses.write_backs += u64::from(dirty_victim.is_some());
            }
        }
    }

    fn misses(&self) -> Misses {
        self.misses
    }
}
