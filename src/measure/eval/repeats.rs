//! Takes out the accesses to the line that a set used last, which are most of a real trace.
//!
//! They hit under any policy. The first of a run can matter, as it does to `srrip`, but in a plain
//! replay only `ship` is changed by the later ones. So for the others one flag stands for the run,
//! and all the caches with the same number of sets share this work.

use super::cache::Geometry;
use super::trace::{Detail, Run};

pub(super) struct RepeatFilter {
    sets: usize,
    /// The complement of each set's last line, so that zero can mean none.
    newest: Vec<u64>,
    was_repeated: Vec<bool>,
    lines: Vec<u64>,
    details: Vec<Detail>,
    after_repeat: Vec<bool>,
    kept: usize,
}

impl RepeatFilter {
    /// For each set, and for each access of a batch.
    pub const ENTRY_BYTES: usize = size_of::<u64>() + size_of::<bool>();

    pub fn new(sets: usize) -> Self {
        let (newest, was_repeated) = (vec![0; sets], vec![false; sets]);
        let (lines, details, after_repeat) = Default::default();
        Self { sets, newest, was_repeated, lines, details, after_repeat, kept: 0 }
    }

    /// Filters the next batch.
    pub fn run(&mut self, Run { lines, details }: Run<'_>) {
        let geometry = Geometry { sets: self.sets, ways: 1 };
        self.details.clear();
        if !details.is_empty() {
            return self.run_in_detail(lines, details);
        }
        match self.sets.is_power_of_two() {
            true => self.run_with(lines, |line| line as usize & (geometry.sets - 1)),
            false => self.run_with(lines, |line| geometry.set_of(line)),
        }
    }

    /// Keeps them all: a trace with write-backs has been through a cache, and has few repeats.
    #[inline(never)]
    fn run_in_detail(&mut self, lines: &[u64], details: &[Detail]) {
        let geometry = Geometry { sets: self.sets, ways: 1 };
        let forget = |&line: &u64| {
            let set = geometry.set_of(line);
            self.newest[set] = 0;
            std::mem::take(&mut self.was_repeated[set])
        };
        self.after_repeat = lines.iter().map(forget).collect();
        (self.lines, self.kept) = (lines.to_vec(), lines.len());
        self.details.extend(details);
    }

    #[inline(never)]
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
    pub fn kept(&self) -> Run<'_> {
        Run { lines: &self.lines[..self.kept], details: &self.details }
    }

    /// For each of those, whether its set's line before it was accessed again in between.
    pub fn after_repeat(&self) -> &[bool] {
        &self.after_repeat[..self.kept]
    }
}
