//! A set of slots that can say how many of its members lie below one.

use super::shape::Slot;

pub(super) struct Marks {
    words: Vec<u64>,
    /// A Fenwick tree over the words' numbers of ones, from index 1.
    sums: Vec<u32>,
}

impl Marks {
    pub fn new(slots: usize) -> Self {
        let words = slots.div_ceil(64);
        Self { words: vec![0; words], sums: vec![0; words + 1] }
    }

    pub fn contains(&self, slot: Slot) -> bool {
        self.words[slot as usize / 64] >> (slot % 64) & 1 == 1
    }

    /// Adds a slot that is not there, or removes one that is.
    pub fn flip(&mut self, slot: Slot) {
        let change = if self.contains(slot) { -1 } else { 1 };
        self.words[slot as usize / 64] ^= 1 << (slot % 64);
        let mut at = slot as usize / 64 + 1;
        while let Some(sum) = self.sums.get_mut(at) {
            *sum = sum.wrapping_add_signed(change);
            at += 1 << at.trailing_zeros();
        }
    }

    pub fn count_below(&self, slot: Slot) -> usize {
        let mut at = slot as usize / 64;
        let mut count = (self.words[at] & ((1 << (slot % 64)) - 1)).count_ones();
        while at > 0 {
            count += self.sums[at];
            at &= at - 1;
        }
        count as usize
    }
}
