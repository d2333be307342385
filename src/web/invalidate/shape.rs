//! The sizes of a report's parts, and the choices that a client makes from them.

use std::ops::RangeInclusive;

pub(crate) const MAX_OBJECTS: u32 = 10_000_000;
pub(super) const TIME_BITS: u64 = 32;

/// An object's position in the longest sequence, from 0.
pub(super) type Slot = u32;

/// Level 1 is the shortest sequence. The top level has a bit for every object, and each level
/// below has half as many bits as the one above.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shape {
    pub(super) objects: usize,
    /// The bits that one count covers.
    pub(super) packet: usize,
}

/// What a report's times tell a client to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Advice {
    KeepAll,
    /// Drop what this level marks.
    Use(usize),
    DropAll,
}

impl Advice {
    /// Each of `times` is that of the latest update which its level does not mark. Level 0 marks
    /// none. So the rule holds even when updates tie across a level's edge.
    pub fn for_client(times: &[f64], last_listened: f64) -> Self {
        match times.iter().position(|&time| time <= last_listened) {
            Some(0) => Self::KeepAll,
            Some(level) => Self::Use(level),
            None => Self::DropAll,
        }
    }
}

/// The outcome of following one object down the levels by their counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct LookUp {
    pub is_marked: bool,
    pub bits_examined: u64,
}

impl Shape {
    /// The thesis finds packets of the square root of the objects best.
    pub fn new(objects: u32, packet: Option<u32>) -> Self {
        Self { objects: objects as usize, packet: packet.unwrap_or(objects.isqrt()) as usize }
    }

    pub(super) fn top(self) -> usize {
        self.objects.ilog2() as usize
    }

    pub(super) fn levels(self) -> RangeInclusive<usize> {
        1..=self.top()
    }

    pub(super) fn length(self, level: usize) -> usize {
        self.objects >> (self.top() - level)
    }

    /// The most objects that `level` marks.
    pub(super) fn room(self, level: usize) -> usize {
        self.length(level) / 2
    }

    /// A count runs from 0 to a whole packet, which takes one bit more than the thesis allows.
    pub(super) fn count_bits(self) -> u64 {
        u64::from(self.packet.ilog2()) + 1
    }

    pub(super) fn id_bits(self) -> u64 {
        self.objects.next_power_of_two().ilog2().max(1).into()
    }

    /// The report's own time, and one for each level from 0.
    pub(super) fn header_bits(self) -> u64 {
        (self.top() as u64 + 2) * TIME_BITS
    }

    /// The bits of `level` and all above it.
    pub(super) fn sequence_bits(self, level: usize) -> u64 {
        (level..=self.top()).map(|level| self.length(level) as u64).sum()
    }

    pub(super) fn report_bits(self, with_counts: bool) -> u64 {
        // Nothing lies below level 1, so it needs no counts.
        let packets = self.levels().skip(1).map(|level| self.length(level).div_ceil(self.packet));
        let counts = if with_counts { packets.sum::<usize>() as u64 } else { 0 };
        self.header_bits() + self.sequence_bits(1) + counts * self.count_bits()
    }

    /// The thesis's worst cases, by the sequences and by the counts, after so many updates.
    pub(super) fn worst_cases(self, cached: usize, updates: usize) -> [f64; 2] {
        let (all, marked, packet) = (self.objects as f64, updates as f64, self.packet as f64);
        let for_one = 2.0 * (all - marked) / packet + (packet - 1.0) * (all / marked).log2();
        [2.0 * (all - marked), cached as f64 * for_one]
    }

    /// The bits that the sequences, the counts and the switch each have a client examine.
    pub(super) fn examined(self, advice: Advice, cached: usize, by_counts: u64) -> [u64; 3] {
        let Advice::Use(level) = advice else { return [0; 3] };
        let [sequences, counts] = self.worst_cases(cached, self.room(level));
        let by_sequences = self.sequence_bits(level);
        [by_sequences, by_counts, if counts <= sequences { by_counts } else { by_sequences }]
    }

    /// Follows `slot` from the top down to `level`. At each level the client reads its packet up
    /// to the object's bit and, if that is set, the counts of the packets before.
    pub(super) fn look_up(
        self,
        slot: Slot,
        level: usize,
        is_set: impl Fn(usize, usize) -> bool,
        ones_before: impl Fn(usize, usize) -> usize,
    ) -> LookUp {
        let (mut current, mut position, mut bits_examined) = (self.top(), slot as usize, 0);
        loop {
            bits_examined += (position % self.packet) as u64 + 1;
            let is_marked = is_set(current, position);
            if !is_marked || current == level {
                return LookUp { is_marked, bits_examined };
            }
            bits_examined += (position / self.packet) as u64 * self.count_bits();
            position = ones_before(current, position);
            current -= 1;
        }
    }
}
