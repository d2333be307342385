//! Objects in order of a key that changes only when they are requested.

use std::collections::BTreeSet;

use crate::web::objects::trace::Object;

pub(crate) struct Ranking<K> {
    order: BTreeSet<(K, Object)>,
    keys: Vec<Option<K>>,
}

impl<K: Ord + Copy> Ranking<K> {
    pub fn new(objects: usize) -> Self {
        Self { order: BTreeSet::new(), keys: vec![None; objects] }
    }

    pub fn set(&mut self, object: Object, key: K) {
        self.remove(object);
        self.keys[object as usize] = Some(key);
        self.order.insert((key, object));
    }

    pub fn remove(&mut self, object: Object) -> Option<K> {
        let key = self.keys[object as usize].take()?;
        self.order.remove(&(key, object));
        Some(key)
    }

    pub fn pop_lowest(&mut self) -> Option<Object> {
        let (_, object) = self.order.pop_first()?;
        self.keys[object as usize] = None;
        Some(object)
    }

    pub fn lowest_first(&self) -> impl Iterator<Item = Object> {
        self.order.iter().map(|&(_, object)| object)
    }
}
