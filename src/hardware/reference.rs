//! True LRU as a plain list, which shares no logic with any circuit.

/// The ways of one set, in order of use.
///
/// ```
/// let mut lru = lrugen::ReferenceLru::new(3);
/// lru.touch(0);
/// assert_eq!(lru.order(), [1, 2, 0]);
/// assert_eq!(lru.victim(), 1);
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ReferenceLru {
    oldest_first: Vec<usize>,
}

impl ReferenceLru {
    /// The order after reset, in which way 0 is the oldest. There is at least one way.
    pub fn new(ways: usize) -> Self {
        Self { oldest_first: (0..ways.max(1)).collect() }
    }

    /// Makes `way` the newest, if it exists.
    pub fn touch(&mut self, way: usize) {
        if let Some(place) = self.oldest_first.iter().position(|&other| other == way) {
            self.oldest_first.remove(place);
            self.oldest_first.push(way);
        }
    }

    /// The least recently used way.
    pub fn victim(&self) -> usize {
        self.oldest_first[0]
    }

    /// Every way, from the oldest to the newest.
    pub fn order(&self) -> &[usize] {
        &self.oldest_first
    }
}
