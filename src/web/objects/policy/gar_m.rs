//! `gar-m`: the genetic search over single frames (Sudarshan 2007, section 5.4).

use super::frames::{Frames, answer};
use super::genetic::Evolution;
use super::setup::Setup;
use crate::web::objects::cache::{Answer, Cache};
use crate::web::objects::trace::{Object, Request, Time};

/// What a hit earns a frame, by the fifth of the object in which it starts.
const POINTS: [u8; 5] = [10, 8, 6, 4, 2];

/// All that the search reads of a video, kept small because it reads many at random.
#[derive(Clone, Copy, Default)]
struct Standing {
    /// The sum of the points of its cached frames.
    popularity: u64,
    plays: u32,
    last_use: Time,
}

#[derive(Clone, Copy)]
struct CachedFrame {
    object: Object,
    index: u16,
    points_per_play: u8,
    plays_at_arrival: u32,
}

impl CachedFrame {
    fn points(self, video: Standing) -> u64 {
        u64::from(video.plays - self.plays_at_arrival) * u64::from(self.points_per_play)
    }
}

/// A video with at least one frame in the cache.
#[derive(Clone)]
struct Video {
    frames: Frames,
    missing: Vec<u16>,
    points_per_play: u16,
}

pub(super) struct GarM<'a> {
    setup: Setup<'a>,
    evolution: Evolution<'a>,
    videos: Vec<Option<Video>>,
    standings: Vec<Standing>,
    cached: Vec<CachedFrame>,
    free: u64,
}

impl<'a> GarM<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        Self {
            setup,
            evolution: Evolution::new(setup.parameters),
            videos: vec![None; setup.objects()],
            standings: vec![Standing::default(); setup.objects()],
            cached: Vec::new(),
            free: setup.capacity,
        }
    }

    /// Evicts one frame, unless the search meets only frames of the video that is playing.
    fn evict_frame(&mut self, playing: Object) {
        let weight = self.setup.parameters.video_weight;
        let fitness = |at: usize| {
            let frame = self.cached[at];
            let video = self.standings[frame.object as usize];
            let blend =
                weight * video.popularity as f64 + (1.0 - weight) * frame.points(video) as f64;
            let value = if frame.object == playing { f64::INFINITY } else { blend };
            // One integer compares quickest: the value, then the last use, then the later frame.
            (u128::from(value.to_bits()) << 64)
                | (u128::from(video.last_use) << 16)
                | u128::from(u16::MAX - frame.index)
        };
        let weakest = self.evolution.weed_out(self.cached.len(), fitness);
        let frame = self.cached[weakest];
        let Some(video) = &mut self.videos[frame.object as usize] else { return };
        let standing = &mut self.standings[frame.object as usize];
        self.cached.swap_remove(weakest);
        self.free += video.frames.bytes_of(frame.index);
        standing.popularity -= frame.points(*standing);
        video.points_per_play -= u16::from(frame.points_per_play);
        video.missing.push(frame.index);
        if video.missing.len() == usize::from(video.frames.count) {
            self.videos[frame.object as usize] = None;
        }
    }
}

impl Cache for GarM<'_> {
    fn serve(&mut self, request: Request) -> Answer {
        let object = request.object;
        // Out of the list, the video is locked while room is made for it.
        let stored = self.videos[object as usize].take();
        let is_new = stored.is_none();
        if is_new && request.size > self.setup.capacity {
            return Answer::Miss;
        }
        let Video { frames, missing, mut points_per_play } = stored.unwrap_or_else(|| {
            let frames = Frames::new(request.size, self.setup.parameters.frames);
            Video { frames, missing: (0..frames.count).collect(), points_per_play: 0 }
        });
        let standing = &mut self.standings[object as usize];
        standing.popularity += u64::from(points_per_play);
        standing.plays += 1;
        standing.last_use = request.time;
        let plays_at_arrival = standing.plays;

        let missing_bytes = missing.iter().map(|&index| frames.bytes_of(index)).sum();
        while self.free < missing_bytes {
            self.evict_frame(object);
        }
        self.free -= missing_bytes;
        for index in missing {
            let earns = POINTS[usize::from(index * 5 / frames.count)];
            points_per_play += u16::from(earns);
            self.cached.push(CachedFrame {
                object,
                index,
                points_per_play: earns,
                plays_at_arrival,
            });
        }
        self.videos[object as usize] = Some(Video { frames, missing: Vec::new(), points_per_play });
        if is_new { Answer::Miss } else { answer(frames.size, missing_bytes) }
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
        let points = |object: Object, index: u16| {
            let frame = cache.cached.iter().find(|it| (it.object, it.index) == (object, index))?;
            Some(frame.points(cache.standings[object as usize]))
        };
        [0, 1].map(|object| (0..5).map(|index| points(object, index)).collect())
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
