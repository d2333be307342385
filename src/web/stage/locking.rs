//! `fir` in real time: a title's frames replace a victim's as it plays, and a request for the victim
//! locks it, so that the next in line is trimmed (Sudarshan 2007, section 4.3.2).

use crate::web::objects::{Answer, Cache, Fir, Request};

/// A title that is playing, for one viewer or more.
struct Playing {
    latest: Request,
    index: u64,
    /// The start of the play that stores the missing frames, for as long as there is room.
    fetching_since: Option<f64>,
}

pub(super) struct Locking<'a> {
    fir: Fir<'a>,
    /// For each title, the staged bytes up to the end of each frame.
    ends: &'a [Vec<u64>],
    /// For each request.
    seconds: &'a [f64],
    frames_per_second: f64,
    playing: Vec<Playing>,
}

impl<'a> Locking<'a> {
    pub fn new(
        fir: Fir<'a>,
        ends: &'a [Vec<u64>],
        seconds: &'a [f64],
        frames_per_second: f64,
    ) -> Self {
        Self { fir, ends, seconds, frames_per_second, playing: Vec::new() }
    }

    fn end_of(&self, Playing { latest, .. }: &Playing) -> f64 {
        let frames = self.ends[latest.object as usize].len() as f64;
        self.seconds[latest.time as usize] + frames / self.frames_per_second
    }

    /// Stores the frames that have begun to play by `now`.
    fn fetch_until(&mut self, now: f64) {
        for Playing { latest, fetching_since, .. } in &mut self.playing {
            let Some(since) = *fetching_since else { continue };
            let (ends, frame) =
                (&self.ends[latest.object as usize], (now - since) * self.frames_per_second);
            if !self.fir.extend(latest.object, ends[(frame as usize).min(ends.len() - 1)]) {
                *fetching_since = None;
            }
        }
    }
}

impl Cache for Locking<'_> {
    fn serve(&mut self, request: Request) -> Answer {
        let now = self.seconds[request.time as usize];
        while let Some((at, end)) = (self.playing.iter().map(|it| self.end_of(it)).enumerate())
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .filter(|&(_, end)| end <= now)
        {
            self.fetch_until(end);
            let Playing { latest, index, .. } = self.playing.remove(at);
            self.fir.unlock(latest, index);
        }
        self.fetch_until(now);
        let earlier = self.playing.extract_if(.., |it| it.latest.object == request.object).next();
        let locked = self.fir.lock(request, earlier.as_ref().map(|it| it.index));
        let Some((answer, index)) = locked else { return Answer::Miss };
        let fetching_since = earlier.and_then(|it| it.fetching_since).or(Some(now));
        self.playing.push(Playing { latest: request, index, fetching_since });
        answer
    }
}
