//! Takes out the accesses to the line that a set used last, which are most of a real trace.
//!
//! They hit under any policy. The first of a run can matter, as it does to `srrip`, but no scheme
//! is changed by the later ones. So one flag stands for the run, and all the caches with the same
//! number of sets share this work.

use super::cache::Geometry;

pub(super) struct RepeatFilter {
    pub sets: usize,
    /// The complement of each set's last line, so that zero can mean none.
    newest: Vec<u64>,
    was_repeated: Vec<bool>,
    lines: Vec<u64>,
    after_repeat: Vec<bool>,
    kept: usize,
}

impl RepeatFilter {
    /// For each set, and for each access of a batch.
    pub const ENTRY_BYTES: usize = size_of::<u64>() + size_of::<bool>();

    pub fn new(sets: usize) -> Self {
        let (newest, was_repeated) = (vec![0; sets], vec![false; sets]);
        Self { sets, newest, was_repeated, lines: Vec::new(), after_repeat: Vec::new(), kept: 0 }
    }

    /// Filters the next batch.
    pub fn run(&mut self, batch: &[u64]) {
        let geometry = Geometry { sets: self.sets, ways: 1 };
        match self.sets.is_power_of_two() {
            true => self.run_with(batch, |line| line as usize & (geometry.sets - 1)),
            false => self.run_with(batch, |line| geometry.set_of(line)),
        }
    }

    #[inline(always)]
    fn run_with(&mut self, batch: &[u64], set_of: impl Fn(u64) -> usize) {
        if self.lines.len() < batch.len() {
            (self.lines, self.after_repeat) = (vec![0; batch.len()], vec![false; batch.len()]);
        }
        let (lines, after_repeat) =
            (&mut self.lines[..batch.len()], &mut self.after_repeat[..batch.len()]);
        let (newest, was_repeated) =
            (&mut self.newest[..self.sets], &mut self.was_repeated[..self.sets]);
        let mut kept = 0;
        // Each access is written and only some are counted, since a branch would be mispredicted.
        for &line in batch {
            let set = set_of(line);
            let repeats = (newest[set] == !line) & (line != u64::MAX);
            (lines[kept], after_repeat[kept]) = (line, was_repeated[set]);
            (newest[set], was_repeated[set]) = (!line, repeats);
            kept += usize::from(!repeats);
        }
        self.kept = kept;
    }

    /// What is left of the batch.
    pub fn lines(&self) -> &[u64] {
        &self.lines[..self.kept]
    }

    /// For each of those, whether its set's line before it was accessed again in between.
    pub fn after_repeat(&self) -> &[bool] {
        &self.after_repeat[..self.kept]
    }
}
