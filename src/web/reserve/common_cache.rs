//! The part of the cache that cannot be booked: `size-lru`, from which a copy can also be taken.

use crate::web::objects::{Aging, Object, Request, Tournament};

pub(super) struct CommonCache {
    tournament: Tournament,
    capacity: u64,
    free: u64,
}

/// An entry's rate is its size, which a float holds exactly up to the log reader's limit.
fn size_of(entry: Aging) -> u64 {
    entry.rate as u64
}

impl CommonCache {
    pub fn new(objects: usize, capacity: u64) -> Self {
        Self { tournament: Tournament::new(objects), capacity, free: capacity }
    }

    pub fn contains(&self, object: Object) -> bool {
        self.tournament.get(object).is_some()
    }

    /// Whether the request hits.
    pub fn touch(&mut self, request: Request) -> bool {
        let stored = self.tournament.get(request.object);
        stored.map(|it| self.tournament.set(Aging { last_use: request.time, ..it })).is_some()
    }

    /// Stores an object that is not there, unless it is larger than the cache.
    pub fn insert(&mut self, Request { object, time, size }: Request) -> bool {
        if size > self.capacity {
            return false;
        }
        while self.free < size
            && let Some(victim) = self.tournament.pop_greatest(time)
        {
            self.free += size_of(victim);
        }
        self.free -= size;
        self.tournament.set(Aging { object, last_use: time, rate: size as f64 });
        true
    }

    pub fn remove(&mut self, object: Object) {
        self.free += self.tournament.remove(object).map_or(0, size_of);
    }
}
