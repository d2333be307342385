//! An LRU cache whose memory follows what it holds, for replays that have many caches.

use hashlink::LinkedHashMap;
use rustc_hash::FxBuildHasher;

use crate::web::objects::trace::Object;

/// It evicts as `objects --policy lru` does, and keeps a `Note` with each object.
pub(crate) struct Lru<Note> {
    oldest_first: LinkedHashMap<Object, (u64, Note), FxBuildHasher>,
    capacity: u64,
    free: u64,
}

impl<Note> Lru<Note> {
    pub fn new(capacity: u64) -> Self {
        Self { oldest_first: LinkedHashMap::default(), capacity, free: capacity }
    }

    pub fn len(&self) -> usize {
        self.oldest_first.len()
    }

    /// Looks an object up without counting that as a use.
    pub fn peek(&self, object: Object) -> Option<&Note> {
        self.oldest_first.get(&object).map(|(_, note)| note)
    }

    /// Makes the object the newest, if it is there.
    pub fn touch(&mut self, object: Object) -> Option<&mut Note> {
        self.oldest_first.to_back(&object).map(|(_, note)| note)
    }

    /// Stores an object that is not there. One larger than the cache evicts nothing.
    pub fn insert(
        &mut self,
        object: Object,
        size: u64,
        note: Note,
        mut evicted: impl FnMut(Object),
    ) -> bool {
        if size > self.capacity {
            return false;
        }
        while self.free < size
            && let Some((victim, (freed, _))) = self.oldest_first.pop_front()
        {
            self.free += freed;
            evicted(victim);
        }
        self.free -= size;
        self.oldest_first.insert(object, (size, note));
        true
    }

    /// Whether `size` bytes fit if only objects that `may_go` are evicted.
    pub fn has_room(&self, size: u64, may_go: impl Fn(Object) -> bool) -> bool {
        let oldest_first = self.oldest_first.iter().take_while(|(object, _)| may_go(**object));
        let mut sizes = oldest_first.map(|(_, (size, _))| *size);
        size <= self.capacity && reaches(self.free, &mut sizes, size)
    }

    pub fn remove(&mut self, object: Object) -> bool {
        self.oldest_first.remove(&object).map(|(size, _)| self.free += size).is_some()
    }

    pub fn retain(&mut self, mut keep: impl FnMut(Object, &Note) -> bool) {
        self.oldest_first.retain_with_order(|&object, (size, note)| {
            let kept = keep(object, note);
            self.free += if kept { 0 } else { *size };
            kept
        });
    }
}

/// Whether `free` bytes, with as many of `sizes` as it takes, make `wanted`.
pub(crate) fn reaches(mut free: u64, sizes: &mut impl Iterator<Item = u64>, wanted: u64) -> bool {
    free >= wanted
        || sizes.any(|size| {
            free += size;
            free >= wanted
        })
}
