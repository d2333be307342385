//! A kinetic tournament: the greatest of many scores, each of which grows at its own rate.
//!
//! Each match remembers its winner and the earliest time at which any result below it could
//! change, so a query replays only the matches that have expired.

use crate::web::objects::trace::{Object, Time};

/// An object whose score is `rate` times its age.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Aging {
    pub object: Object,
    pub last_use: Time,
    pub rate: f64,
}

impl Aging {
    /// The paper's dynamic count: 1 at the object's own request, and one more at each later one.
    pub fn age(self, now: Time) -> f64 {
        f64::from(now - self.last_use) + 1.0
    }

    pub fn score(self, now: Time) -> f64 {
        self.rate * self.age(now)
    }

    /// The older wins a tie.
    fn beats(self, other: Self, now: Time) -> bool {
        (self.score(now), other.last_use) > (other.score(now), self.last_use)
    }

    /// A time no later than the first at which `loser` beats this object.
    fn safe_until(self, loser: Self, now: Time) -> Time {
        if loser.rate <= self.rate {
            return Time::MAX;
        }
        let wait = (self.score(now) - loser.score(now)) / (loser.rate - self.rate);
        now.saturating_add((wait as Time).max(1))
    }
}

#[derive(Clone, Copy)]
struct Match {
    winner: Option<Aging>,
    expires: Time,
}

const STALE: Match = Match { winner: None, expires: 0 };

pub(crate) struct Tournament {
    /// A binary heap's layout: the final is at 1, and the second half holds the seats.
    matches: Vec<Match>,
    seat_of: Vec<Option<u32>>,
    free_seats: Vec<u32>,
}

impl Tournament {
    pub fn new(objects: usize) -> Self {
        Self { matches: vec![STALE; 2], seat_of: vec![None; objects], free_seats: vec![0] }
    }

    fn seats(&self) -> usize {
        self.matches.len() / 2
    }

    pub fn set(&mut self, entrant: Aging) {
        let seat = self.seat_of[entrant.object as usize].unwrap_or_else(|| self.take_seat());
        self.seat_of[entrant.object as usize] = Some(seat);
        self.fill(seat, Some(entrant));
    }

    pub fn get(&self, object: Object) -> Option<Aging> {
        self.matches[self.seats() + self.seat_of[object as usize]? as usize].winner
    }

    /// Removes the object with the greatest score. `now` never goes back between calls.
    pub fn pop_greatest(&mut self, now: Time) -> Option<Aging> {
        let winner = self.play(1, now).winner?;
        self.remove(winner.object)
    }

    pub fn remove(&mut self, object: Object) -> Option<Aging> {
        let entrant = self.get(object)?;
        let seat = self.seat_of[object as usize].take()?;
        self.free_seats.push(seat);
        self.fill(seat, None);
        Some(entrant)
    }

    fn take_seat(&mut self) -> u32 {
        self.free_seats.pop().unwrap_or_else(|| {
            let seats = self.seats();
            let mut doubled = vec![STALE; 4 * seats];
            doubled[2 * seats..3 * seats].copy_from_slice(&self.matches[seats..]);
            self.matches = doubled;
            self.free_seats.extend((seats + 1..2 * seats).rev().map(|seat| seat as u32));
            seats as u32
        })
    }

    fn fill(&mut self, seat: u32, entrant: Option<Aging>) {
        let mut at = self.seats() + seat as usize;
        self.matches[at] = Match { winner: entrant, expires: Time::MAX };
        // Every match above a stale one is stale already.
        while at > 1 && self.matches[at / 2].expires != STALE.expires {
            at /= 2;
            self.matches[at] = STALE;
        }
    }

    fn play(&mut self, at: usize, now: Time) -> Match {
        if at >= self.seats() {
            return Match { winner: self.matches[at].winner, expires: Time::MAX };
        }
        if self.matches[at].expires <= now {
            let (left, right) = (self.play(2 * at, now), self.play(2 * at + 1, now));
            let (winner, expires) = match (left.winner, right.winner) {
                (Some(a), Some(b)) if a.beats(b, now) => (Some(a), a.safe_until(b, now)),
                (Some(a), Some(b)) => (Some(b), b.safe_until(a, now)),
                (a, b) => (a.or(b), Time::MAX),
            };
            self.matches[at] =
                Match { winner, expires: expires.min(left.expires).min(right.expires) };
        }
        self.matches[at]
    }
}
