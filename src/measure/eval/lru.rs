//! True LRU, faster than any circuit's model: each set keeps its lines in order of use.

use super::cache::{Geometry, Misses};
use super::costly::CostlyLines;
use super::simulated::Cache;
use super::trace::Run;

pub(super) struct LruCache {
    geometry: Geometry,
    /// Each set's lines, newest first.
    lines: Vec<u64>,
    filled: Vec<u16>,
    misses: Misses,
}

impl LruCache {
    pub fn new(geometry: Geometry) -> Self {
        let (lines, filled) = (vec![0; geometry.lines()], vec![0; geometry.sets]);
        Self { geometry, lines, filled, misses: Misses::default() }
    }

    pub fn bytes(geometry: Geometry) -> usize {
        geometry.lines() * size_of::<u64>() + geometry.sets * size_of::<u16>()
    }
}

impl Cache for LruCache {
    fn misses(&self) -> Misses {
        self.misses
    }

    fn run(&mut self, run: Run<'_>, _: &[bool], costly: &CostlyLines) {
        match run.details {
            [] => self.run_with(run.lines, |_| true, costly),
            details => self.run_with(run.lines, |at| details[at].kind.is_demand(), costly),
        }
    }
}

impl LruCache {
    #[inline(never)]
    fn run_with(&mut self, lines: &[u64], is_demand: impl Fn(usize) -> bool, costly: &CostlyLines) {
        let geometry = self.geometry;
        for (at, &line) in lines.iter().enumerate() {
            let set = geometry.set_of(line);
            let ways = &mut self.lines[set * geometry.ways..][..geometry.ways];
            let filled = usize::from(self.filled[set]);
            // One sweep both searches and shifts the newer lines down.
            let mut displaced = line;
            let hit = ways[..filled].iter_mut().any(|way| {
                std::mem::swap(way, &mut displaced);
                displaced == line
            });
            if !hit {
                self.misses.add(costly.contains(line), is_demand(at));
                if let Some(empty) = ways.get_mut(filled) {
                    *empty = displaced;
                    self.filled[set] += 1;
                }
            }
        }
    }
}
