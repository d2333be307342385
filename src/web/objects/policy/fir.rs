//! `fir`: trims frames from the end of the object with the lowest frequency index, which is the
//! sum over its requests of the share that was present (Sudarshan 2007, section 4.3).

use super::frames::Frames;
use super::{NOT_EMPTY, Setup};
use crate::web::objects::cache::{Answer, Cache};
use crate::web::objects::index::Ranking;
use crate::web::objects::trace::{Request, Time};

/// The index is kept in fixed point, so that equal sums tie exactly.
const WHOLE_HIT: u128 = 1 << 30;

#[derive(Clone, Copy)]
struct Prefix {
    frames: Frames,
    present: u16,
}

impl Prefix {
    fn bytes(self) -> u64 {
        self.frames.prefix_bytes(self.present)
    }
}

pub(super) struct Fir {
    prefixes: Vec<Prefix>,
    by_index: Ranking<(u64, Time)>,
    frames: u16,
    capacity: u64,
    free: u64,
}

impl Fir {
    pub fn new(setup: Setup) -> Self {
        Self {
            prefixes: vec![Prefix { frames: Frames::new(0, 1), present: 0 }; setup.objects()],
            by_index: Ranking::new(setup.objects()),
            frames: setup.parameters.frames,
            capacity: setup.capacity,
            free: setup.capacity,
        }
    }

    fn take_room(&mut self, bytes: u64) {
        while self.free < bytes {
            let victim = self.by_index.lowest_first().next().expect(NOT_EMPTY);
            let prefix = &mut self.prefixes[victim as usize];
            while self.free < bytes && prefix.present > 0 {
                prefix.present -= 1;
                self.free += prefix.frames.bytes_of(prefix.present);
            }
            if prefix.present == 0 {
                self.by_index.remove(victim);
            }
        }
        self.free -= bytes;
    }
}

impl Cache for Fir {
    fn serve(&mut self, request: Request) -> Answer {
        let prefix = self.prefixes[request.object as usize];
        // Out of the ranking, the object is locked while room is made for it.
        let (frames, missing, index, answer) = match self.by_index.remove(request.object) {
            Some((index, _)) => {
                let missing = prefix.frames.size - prefix.bytes();
                let byte_hit = (WHOLE_HIT * u128::from(prefix.bytes()))
                    .checked_div(prefix.frames.size.into())
                    .unwrap_or(WHOLE_HIT);
                (prefix.frames, missing, index + byte_hit as u64, prefix.frames.answer(missing))
            }
            None if request.size > self.capacity => return Answer::Miss,
            None => (Frames::new(request.size, self.frames), request.size, 0, Answer::Miss),
        };
        self.take_room(missing);
        self.prefixes[request.object as usize] = Prefix { frames, present: frames.count };
        self.by_index.set(request.object, (index, request.time));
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
    fn with_one_frame_it_is_lfu() {
        let case = Case::random(1, "--frames 1");
        assert_eq!(Policy::Fir.run(case.setup(500)), Policy::Lfu.run(case.setup(500)));
    }
}
