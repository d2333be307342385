//! `sacs`: evicts the object that is the most clicks away from the latest requests, and among
//! equals the least frequently used (as surveyed by Moazzen and Liebald).

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::baseline::Lfu;
use super::setup::{NOT_EMPTY, Setup};
use crate::web::objects::cache::Replacement;
use crate::web::objects::index::Queue;
use crate::web::objects::trace::{Link, Object, Request, Time};

const UNREACHED: u32 = u32::MAX;

/// The links revealed so far, and the distances that the last search found along them.
struct Web<'a> {
    unrevealed: &'a [Link],
    links_from: Vec<Vec<(Object, bool)>>,
    distances: Vec<u32>,
    reached: Vec<Object>,
}

impl Web<'_> {
    fn reveal(&mut self, now: Time) {
        while let [link, later @ ..] = self.unrevealed
            && link.known_at <= now
        {
            self.links_from[link.from as usize].push((link.to, link.embedded));
            self.unrevealed = later;
        }
    }

    /// Breadth first, where an embedded link has length 0, until `budget` links are followed.
    fn search(&mut self, pivots: impl Iterator<Item = Object>, mut budget: usize) {
        for object in self.reached.drain(..) {
            self.distances[object as usize] = UNREACHED;
        }
        self.reached.extend(pivots);
        let mut frontier: VecDeque<(Object, u32)> = VecDeque::new();
        for &pivot in &self.reached {
            self.distances[pivot as usize] = 0;
            frontier.push_back((pivot, 0));
        }
        while budget > 0
            && let Some((from, distance)) = frontier.pop_front()
        {
            if distance > self.distances[from as usize] {
                continue;
            }
            for &(to, embedded) in self.links_from[from as usize].iter().take(budget) {
                budget -= 1;
                let onward = distance + u32::from(!embedded);
                if onward < self.distances[to as usize] {
                    self.distances[to as usize] = onward;
                    self.reached.push(to);
                    match embedded {
                        true => frontier.push_front((to, onward)),
                        false => frontier.push_back((to, onward)),
                    }
                }
            }
        }
    }
}

pub(super) struct Sacs<'a> {
    web: Web<'a>,
    searched_at: Option<Time>,
    reach: usize,
    pivots: Queue,
    pivot_count: usize,
    frequencies: Lfu,
}

impl<'a> Sacs<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        let web = Web {
            unrevealed: &setup.trace.links,
            links_from: vec![Vec::new(); setup.objects()],
            distances: vec![UNREACHED; setup.objects()],
            reached: Vec::new(),
        };
        Self {
            web,
            searched_at: None,
            reach: setup.parameters.reach as usize,
            pivots: Queue::new(setup.objects()),
            pivot_count: setup.parameters.pivots.into(),
            frequencies: Lfu::new(setup),
        }
    }

    fn make_pivot(&mut self, object: Object) {
        self.pivots.push(object);
        if self.pivots.len() > self.pivot_count {
            self.pivots.pop_oldest();
        }
    }
}

impl Replacement for Sacs<'_> {
    fn hit(&mut self, request: Request) {
        self.make_pivot(request.object);
        self.frequencies.hit(request);
    }

    fn insert(&mut self, request: Request) {
        self.make_pivot(request.object);
        self.frequencies.insert(request);
    }

    fn evict(&mut self, incoming: Request) -> Object {
        if self.searched_at.replace(incoming.time) != Some(incoming.time) {
            self.make_pivot(incoming.object);
            self.web.reveal(incoming.time);
            self.web.search(self.pivots.newest_first(), self.reach);
        }
        // The search reached a bounded number of objects, so both walks are short.
        let distance = |object: &Object| self.web.distances[*object as usize];
        let rarest_first = || self.frequencies.by_count.lowest_first();
        let victim = rarest_first()
            .find(|object| distance(object) == UNREACHED)
            .or_else(|| rarest_first().min_by_key(|object| Reverse(distance(object))))
            .expect(NOT_EMPTY);
        self.frequencies.by_count.remove(victim);
        self.pivots.remove(victim);
        victim
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::Case;
    use super::*;

    /// `home` embeds `logo` and links to `news`, which embeds `photo` and links to `story`.
    fn victims(flags: &str, known_at: Time) -> String {
        let mut case = Case::new("logo news news photo story story story stray stray home", flags);
        let [logo, news, photo, story, _stray, home] = [0, 1, 2, 3, 4, 5];
        let links =
            [(home, logo, true), (home, news, false), (news, photo, true), (news, story, false)];
        case.trace.links =
            links.map(|(from, to, embedded)| Link { from, to, embedded, known_at }).to_vec();
        case.victims(Sacs::new(case.setup(5)))
    }

    #[test]
    fn the_farthest_goes_first_and_frequency_breaks_ties() {
        assert_eq!(victims("--pivots 1", 0), "stray story photo news logo");
        assert_eq!(victims("--pivots 2", 0), "story photo news logo stray");
    }

    #[test]
    fn links_beyond_reach_or_not_yet_seen_do_not_count() {
        assert_eq!(victims("--pivots 1 --reach 2", 0), "photo stray story news logo");
        assert_eq!(victims("--pivots 1", 99), "logo photo news stray story");
    }
}
