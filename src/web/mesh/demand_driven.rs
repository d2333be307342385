//! One cache under D4: it counts requests for every object, and keeps the most counted.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::links::Transfer;
use crate::web::objects::Object;
use crate::web::objects::reaches;

#[derive(Clone, Copy)]
struct Stored {
    size: u64,
    brought_by: Transfer,
}

#[derive(Default)]
pub(super) struct CountingCache {
    counts: FxHashMap<Object, u64>,
    stored: FxHashMap<Object, Stored>,
    /// Among equal counts, the earliest arrival is first.
    least_first: BTreeSet<(u64, Transfer, Object)>,
    capacity: u64,
    free: u64,
}

/// An object that lost its place, with its count there.
pub(super) struct Dropped {
    pub object: Object,
    pub size: u64,
    pub count: u64,
}

impl CountingCache {
    pub fn new(capacity: u64) -> Self {
        Self { capacity, free: capacity, ..Self::default() }
    }

    /// Raises the object's count. If it is here, says which transfer brought it.
    pub fn count(&mut self, object: Object, requests: u64) -> Option<Transfer> {
        if self.capacity == 0 {
            return None;
        }
        let count = self.counts.entry(object).or_default();
        let before = std::mem::replace(count, count.saturating_add(requests));
        let brought_by = self.stored.get(&object)?.brought_by;
        self.least_first.remove(&(before, brought_by, object));
        self.least_first.insert((*count, brought_by, object));
        Some(brought_by)
    }

    /// Whether the object fits in the free space and that of objects with lower counts.
    pub fn would_admit(&self, object: Object, size: u64) -> bool {
        let Some(&count) = self.counts.get(&object) else { return false };
        let lower = self.least_first.range(..(count, 0, 0));
        let mut sizes = lower.map(|(_, _, other)| self.stored[other].size);
        size <= self.capacity && reaches(self.free, &mut sizes, size)
    }

    pub fn offer(&mut self, object: Object, size: u64, brought_by: Transfer) -> Vec<Dropped> {
        let mut dropped = Vec::new();
        if self.stored.contains_key(&object) || !self.would_admit(object, size) {
            return dropped;
        }
        while self.free < size
            && let Some((count, _, object)) = self.least_first.pop_first()
            && let Some(Stored { size, .. }) = self.stored.remove(&object)
        {
            self.free += size;
            dropped.push(Dropped { object, size, count });
        }
        self.free -= size;
        self.stored.insert(object, Stored { size, brought_by });
        self.least_first.insert((self.counts[&object], brought_by, object));
        dropped
    }
}
