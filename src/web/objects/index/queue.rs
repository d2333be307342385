//! A queue of objects from which any member can leave in constant time.

use crate::web::objects::trace::Object;

#[derive(Clone, Copy)]
struct Neighbours {
    older: Object,
    newer: Object,
}

const OUTSIDE: Neighbours = Neighbours { older: Object::MAX, newer: Object::MAX };

/// A ring, linked through an array, whose last entry joins the two ends.
pub(crate) struct Queue {
    ring: Vec<Neighbours>,
    end: Object,
    len: usize,
}

impl Queue {
    pub fn new(objects: usize) -> Self {
        let end = objects as Object;
        let mut ring = vec![OUTSIDE; objects + 1];
        ring[objects] = Neighbours { older: end, newer: end };
        Self { ring, end, len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn contains(&self, object: Object) -> bool {
        self.ring[object as usize].older != OUTSIDE.older
    }

    /// Makes `object` the newest, whether or not it was in the queue.
    pub fn push(&mut self, object: Object) {
        self.remove(object);
        let newest = std::mem::replace(&mut self.ring[self.end as usize].older, object);
        self.ring[newest as usize].newer = object;
        self.ring[object as usize] = Neighbours { older: newest, newer: self.end };
        self.len += 1;
    }

    /// Whether `object` was there to remove.
    pub fn remove(&mut self, object: Object) -> bool {
        if !self.contains(object) {
            return false;
        }
        let Neighbours { older, newer } =
            std::mem::replace(&mut self.ring[object as usize], OUTSIDE);
        self.ring[older as usize].newer = newer;
        self.ring[newer as usize].older = older;
        self.len -= 1;
        true
    }

    pub fn pop_oldest(&mut self) -> Option<Object> {
        let oldest = self.ring[self.end as usize].newer;
        (oldest != self.end).then(|| {
            self.remove(oldest);
            oldest
        })
    }

    pub fn newest_first(&self) -> impl Iterator<Item = Object> {
        let older = |object: &Object| Some(self.ring[*object as usize].older);
        std::iter::successors(older(&self.end), older).take(self.len)
    }
}
