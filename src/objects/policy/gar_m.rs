//! `gar-m`: the genetic search over single frames (Sudarshan 2007, section 5.4).

use std::cmp::Reverse;

use super::Setup;
use super::frames::Frames;
use super::genetic::Evolution;
use crate::objects::cache::{Answer, Cache};
use crate::objects::trace::{Object, Request, Time};

/// What a hit earns a frame, by the fifth of the object in which it starts.
const POINTS: [u64; 5] = [10, 8, 6, 4, 2];

struct Video {
    frames: Frames,
    /// The points of each frame that is present.
    points: Box<[Option<u64>]>,
    popularity: u64,
    last_use: Time,
}

impl Video {
    /// Rewards the frames that are present, and lists the others.
    fn play(&mut self, now: Time) -> Vec<u16> {
        self.last_use = now;
        let mut missing = Vec::new();
        for (frame, points) in (0..self.frames.count).zip(&mut self.points) {
            let earned = POINTS[usize::from(frame * 5 / self.frames.count)];
            match points {
                Some(points) => {
                    *points += earned;
                    self.popularity += earned;
                }
                None => missing.push(frame),
            }
        }
        missing
    }

    fn fitness(&self, frame: u16, weight: f64) -> f64 {
        let points = self.points[usize::from(frame)].unwrap_or(0);
        weight * self.popularity as f64 + (1.0 - weight) * points as f64
    }
}

pub(super) struct GarM<'a> {
    setup: Setup<'a>,
    evolution: Evolution<'a>,
    videos: Vec<Option<Box<Video>>>,
    cached: Vec<(Object, u16)>,
    free: u64,
}

impl<'a> GarM<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        Self {
            setup,
            evolution: Evolution::new(setup.parameters),
            videos: (0..setup.objects()).map(|_| None).collect(),
            cached: Vec::new(),
            free: setup.capacity,
        }
    }

    /// Evicts one frame, unless the search meets only frames of the video that is playing.
    fn evict_frame(&mut self) {
        let weight = self.setup.parameters.video_weight;
        let fitness = |at: usize| {
            let (object, frame) = self.cached[at];
            match &self.videos[object as usize] {
                Some(video) => (video.fitness(frame, weight), video.last_use, Reverse(frame)),
                None => (f64::INFINITY, 0, Reverse(0)),
            }
        };
        let weakest = self.evolution.weed_out(self.cached.len(), fitness);
        let (object, frame) = self.cached[weakest];
        let Some(video) = &mut self.videos[object as usize] else { return };
        self.cached.swap_remove(weakest);
        self.free += video.frames.bytes_of(frame);
        video.popularity -= video.points[usize::from(frame)].take().unwrap_or(0);
        if video.points.iter().all(Option::is_none) {
            self.videos[object as usize] = None;
        }
    }
}

impl Cache for GarM<'_> {
    fn serve(&mut self, request: Request) -> Answer {
        // Out of the list, the video is locked while room is made for it.
        let stored = self.videos[request.object as usize].take();
        let is_new = stored.is_none();
        if is_new && request.size > self.setup.capacity {
            return Answer::Miss;
        }
        let mut video = stored.unwrap_or_else(|| {
            let frames = Frames::new(request.size, self.setup.parameters.frames);
            let points = vec![None; frames.count.into()].into();
            Box::new(Video { frames, points, popularity: 0, last_use: request.time })
        });
        let missing = video.play(request.time);
        let missing_bytes = missing.iter().map(|&frame| video.frames.bytes_of(frame)).sum();
        while self.free < missing_bytes {
            self.evict_frame();
        }
        self.free -= missing_bytes;
        for frame in missing {
            video.points[usize::from(frame)] = Some(0);
            self.cached.push((request.object, frame));
        }
        let answer = if is_new { Answer::Miss } else { video.frames.answer(missing_bytes) };
        self.videos[request.object as usize] = Some(video);
        answer
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::Case;
    use super::*;

    /// The points of the first two objects' frames after the whole trace.
    fn points_after(requests: &str, weight: &str) -> [Vec<Option<u64>>; 2] {
        let case = Case::new(requests, &format!("--frames 5 --video-weight {weight}"));
        let mut cache = GarM::new(case.setup(100));
        for &request in &case.trace.requests {
            cache.serve(request);
        }
        [0, 1].map(|object| cache.videos[object].as_ref().unwrap().points.to_vec())
    }

    #[test]
    fn a_hit_earns_ten_points_down_to_two() {
        let [a, b] = points_after("a:50 a b:50", "0.5");
        assert_eq!(a, [10, 8, 6, 4, 2].map(Some));
        assert_eq!(b, [Some(0); 5]);
    }

    #[test]
    fn a_popular_video_shores_up_its_late_frames() {
        // By their own points, 2, 4 and 4 go, and one of the fours is `a`'s.
        let [a, b] = points_after("a:50 a a b:50 b c:30", "0");
        assert_eq!(a, [Some(20), Some(16), Some(12), Some(8), None]);
        assert_eq!(b, [Some(10), Some(8), Some(6), None, None]);
        // With half the weight on the video, that frame has 32, and none of `b`'s has over 20.
        let [a, b] = points_after("a:50 a a b:50 b c:30", "0.5");
        assert_eq!(a, [20, 16, 12, 8, 4].map(Some));
        assert_eq!(b, [Some(10), Some(8), None, None, None]);
    }
}
