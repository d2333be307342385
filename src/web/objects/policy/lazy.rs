//! `sieve` (Zhang and others 2024) and `s3-fifo` (Yang and others 2023), in which a hit moves
//! nothing. Both miss exactly as often as libCacheSim's do with its defaults.

use std::collections::VecDeque;

use super::setup::{NOT_EMPTY, Setup};
use crate::web::objects::cache::{Answer, Cache, Replacement};
use crate::web::objects::index::Lru;
use crate::web::objects::trace::{Object, Request};

/// One queue, cut in two at the hand, which moves from the oldest to the newest and starts again.
pub(super) struct Sieve {
    passed: VecDeque<Object>,
    ahead: VecDeque<Object>,
    is_visited: Vec<bool>,
}

impl Sieve {
    pub fn new(setup: Setup) -> Self {
        let (passed, ahead) = Default::default();
        Self { passed, ahead, is_visited: vec![false; setup.objects()] }
    }
}

impl Replacement for Sieve {
    fn hit(&mut self, request: Request) {
        self.is_visited[request.object as usize] = true;
    }

    fn insert(&mut self, request: Request) {
        self.ahead.push_back(request.object);
    }

    fn evict(&mut self, _incoming: Request) -> Object {
        loop {
            let object = self.ahead.pop_front().expect(NOT_EMPTY);
            let is_spared = std::mem::take(&mut self.is_visited[object as usize]);
            self.passed.extend(is_spared.then_some(object));
            if self.ahead.is_empty() {
                std::mem::swap(&mut self.ahead, &mut self.passed);
            }
            if !is_spared {
                return object;
            }
        }
    }
}

const SMALL: usize = 0;
const MAIN: usize = 1;
const HITS_TO_MOVE: u8 = 2;
const MAX_HITS: u8 = 3;

pub(super) struct S3Fifo {
    queues: [VecDeque<(Object, u64)>; 2],
    bytes: [u64; 2],
    shares: [u64; 2],
    /// What left the small queue unused. It is never touched, so it is first in, first out.
    ghosts: Lru<()>,
    /// Of each object that is cached.
    hits: Vec<Option<u8>>,
    has_evicted: bool,
}

impl S3Fifo {
    pub fn new(setup: Setup) -> Self {
        let [small, ghosts] = [0.1, 0.9].map(|share| (setup.capacity as f64 * share) as u64);
        Self {
            queues: Default::default(),
            bytes: [0; 2],
            shares: [small, setup.capacity - small],
            ghosts: Lru::new(ghosts),
            hits: vec![None; setup.objects()],
            has_evicted: false,
        }
    }

    fn push(&mut self, queue: usize, object: Object, size: u64, hits: u8) {
        self.queues[queue].push_back((object, size));
        self.bytes[queue] += size;
        self.hits[object as usize] = Some(hits);
    }

    /// Takes objects from one queue until one of them leaves the cache.
    fn evict(&mut self) {
        self.has_evicted = true;
        let queue = usize::from(self.bytes[MAIN] > self.shares[MAIN] || self.bytes[SMALL] == 0);
        while self.bytes[queue] > 0 {
            let (object, size) = self.queues[queue].pop_front().expect(NOT_EMPTY);
            self.bytes[queue] -= size;
            match (queue, self.hits[object as usize].take().expect(NOT_EMPTY)) {
                (SMALL, HITS_TO_MOVE..) => self.push(MAIN, object, size, 0),
                (SMALL, _) => {
                    self.ghosts.insert(object, size, (), |_| {});
                    return;
                }
                (_, 0) => return,
                (_, hits) => self.push(MAIN, object, size, hits - 1),
            }
        }
    }
}

impl Cache for S3Fifo {
    fn serve(&mut self, Request { object, size, .. }: Request) -> Answer {
        if let Some(hits) = &mut self.hits[object as usize] {
            *hits = MAX_HITS.min(*hits + 1);
            return Answer::Hit;
        }
        let (was_ghost, [small, main]) = (self.ghosts.remove(object), self.shares);
        while size <= small && size > small + main - self.bytes[SMALL] - self.bytes[MAIN] {
            self.evict();
        }
        if size < small || size == small && was_ghost {
            let is_filling = !self.has_evicted && self.bytes[SMALL] >= small;
            self.push(usize::from(was_ghost || is_filling), object, size, 0);
        }
        Answer::Miss
    }
}
