//! The patterns of traffic, and the decks that they are dealt from.

use fastrand::Rng;

#[derive(Debug, Clone, Copy)]
pub(super) enum Accesses {
    Random,
    /// Long enough to evict every way.
    Misses,
    Hits,
    /// Each way two cycles running.
    Twice,
    Oldest,
    Newest,
    /// A few ways only, while the others grow old.
    WorkingSet,
    /// Touches between runs of idle cycles.
    Stalls,
    AbsentWays,
    /// Hits and fills side by side, often on one way.
    HitAndFill,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Sets {
    Same,
    Alternating,
    /// Two sets, in any order.
    Pair,
    /// The first, the last, and two that differ in one bit.
    Few,
    /// Any value of `set_index`.
    Any,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Mask {
    Clear,
    Random,
    /// The way that would be the victim.
    Victim,
    /// Each way as it is used, until all are set.
    Growing,
    /// All outside one run of ways, which stays for the phase.
    Partition,
    AllButOne,
    AllOrNothing,
}

/// Deals every card once before any comes again.
pub(super) struct Deck<T> {
    cards: Vec<T>,
    dealt: usize,
}

impl<T: Copy> Deck<T> {
    pub fn new(cards: &[T]) -> Self {
        Self { cards: cards.to_vec(), dealt: 0 }
    }

    pub fn top(&self) -> T {
        self.cards[self.dealt]
    }

    pub fn is_fresh(&self) -> bool {
        self.dealt == 0
    }

    pub fn turn(&mut self, rng: &mut Rng) {
        self.dealt = (self.dealt + 1) % self.cards.len();
        if self.dealt == 0 {
            rng.shuffle(&mut self.cards);
        }
    }
}
