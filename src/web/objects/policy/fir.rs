//! `fir`: trims frames from the end of the object with the lowest frequency index, which is the
//! sum over its requests of the share that was present (Sudarshan 2007, section 4.3).

use super::frames::{Frames, answer};
use super::setup::Setup;
use crate::web::objects::cache::{Answer, Cache};
use crate::web::objects::index::Ranking;
use crate::web::objects::trace::{Object, Request, Time};

/// The index is kept in fixed point, so that equal sums tie exactly.
const WHOLE_HIT: u128 = 1 << 30;

/// Where an object can be trimmed.
enum Cuts<'a> {
    Equal(u16),
    /// For each object, the rising offsets at which its frames end.
    Listed(&'a [Vec<u64>]),
}

#[derive(Clone, Copy, Default)]
struct Prefix {
    size: u64,
    present: u64,
}

pub(crate) struct Fir<'a> {
    prefixes: Vec<Prefix>,
    by_index: Ranking<(u64, Time)>,
    cuts: Cuts<'a>,
    capacity: u64,
    free: u64,
}

impl<'a> Fir<'a> {
    pub fn new(setup: Setup) -> Self {
        Self {
            prefixes: vec![Prefix::default(); setup.objects()],
            by_index: Ranking::new(setup.objects()),
            cuts: Cuts::Equal(setup.parameters.frames),
            capacity: setup.capacity,
            free: setup.capacity,
        }
    }

    /// For objects whose real frames are known.
    pub fn with_frame_ends(setup: Setup, ends: &'a [Vec<u64>]) -> Self {
        Self { cuts: Cuts::Listed(ends), ..Self::new(setup) }
    }

    /// Locks the object, by taking it out of the ranking. Gives the answer and the new index,
    /// unless the object is larger than the cache.
    pub fn lock(
        &mut self,
        request: Request,
        index_if_locked: Option<u64>,
    ) -> Option<(Answer, u64)> {
        let prefix = &mut self.prefixes[request.object as usize];
        match self.by_index.remove(request.object).map(|(index, _)| index).or(index_if_locked) {
            Some(index) => {
                let Prefix { size, present } = *prefix;
                let byte_hit =
                    (WHOLE_HIT * u128::from(present)).checked_div(size.into()).unwrap_or(WHOLE_HIT);
                Some((answer(size, size - present), index + byte_hit as u64))
            }
            None => {
                *prefix = Prefix { size: request.size, present: 0 };
                (request.size <= self.capacity).then_some((Answer::Miss, 0))
            }
        }
    }

    /// The bytes in the most frames from the object's start that are no more than `limit`.
    fn whole_frames(&self, object: Object, limit: u64) -> u64 {
        match self.cuts {
            Cuts::Equal(count) => {
                Frames::new(self.prefixes[object as usize].size, count).prefix_within(limit)
            }
            Cuts::Listed(ends) => {
                let ends = &ends[object as usize];
                ends[..ends.partition_point(|&end| end <= limit)].last().copied().unwrap_or(0)
            }
        }
    }

    /// Stores a locked object up to `end`. It stops short, and fails, if only locked objects are
    /// left to trim.
    pub fn extend(&mut self, object: Object, end: u64) -> bool {
        let Prefix { size, present } = self.prefixes[object as usize];
        let bytes = end.min(size).saturating_sub(present);
        while self.free < bytes {
            let Some(victim) = self.by_index.lowest_first().next() else { break };
            let held = self.prefixes[victim as usize].present;
            let kept = self.whole_frames(victim, held.saturating_sub(bytes - self.free));
            (self.prefixes[victim as usize].present, self.free) = (kept, self.free + held - kept);
            if kept == 0 {
                self.by_index.remove(victim);
            }
        }
        let fits = bytes <= self.free;
        let end =
            if fits { present + bytes } else { self.whole_frames(object, present + self.free) };
        (self.prefixes[object as usize].present, self.free) = (end, self.free + present - end);
        fits
    }

    pub fn unlock(&mut self, request: Request, index: u64) {
        self.by_index.set(request.object, (index, request.time));
    }
}

impl Cache for Fir<'_> {
    fn serve(&mut self, request: Request) -> Answer {
        let Some((answer, index)) = self.lock(request, None) else { return Answer::Miss };
        self.extend(request.object, u64::MAX);
        self.unlock(request, index);
        answer
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Policy, testing::Case};
    use super::*;

    #[test]
    fn the_lowest_index_loses_only_the_frames_that_are_needed() {
        let case = Case::new("a:100 a b:100 c:30 b a b", "");
        let mut fir = Fir::new(case.setup(200));
        let answers: Vec<Answer> = case.trace.requests.iter().map(|&it| fir.serve(it)).collect();
        // `c` takes three of `b`'s frames, and `b`, locked, takes them back from `c`.
        assert_eq!(answers[4..], [Answer::Partial(0.3), Answer::Hit, Answer::Hit]);
        assert_eq!(Policy::Fir.run(case.setup(200)).missed_bytes, 100 + 100 + 30 + 30);
    }

    #[test]
    fn a_partial_hit_adds_only_its_share_to_the_index() {
        // `b` is newer, but its index is 0.7 against 1 for `a`, so `d` takes its frames.
        let case = Case::new("a:100 a b:100 c:30 b d:50 a", "");
        assert_eq!(Policy::Fir.run(case.setup(200)).missed_bytes, 100 + 100 + 30 + 30 + 50);
    }

    #[test]
    fn real_frames_are_trimmed_whole() {
        let case = Case::new("a:100 b:30 a", "");
        let ends = [vec![10, 60, 95, 100], vec![30]];
        let mut fir = Fir::with_frame_ends(case.setup(100), &ends);
        let answers: Vec<Answer> = case.trace.requests.iter().map(|&it| fir.serve(it)).collect();
        assert_eq!(answers[2], Answer::Partial(0.4));
    }

    #[test]
    fn with_one_frame_it_is_lfu() {
        let case = Case::random(1, "--frames 1");
        assert_eq!(Policy::Fir.run(case.setup(500)), Policy::Lfu.run(case.setup(500)));
    }
}
