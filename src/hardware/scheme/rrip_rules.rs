//! The rules of `srrip`, `brrip` and `drrip` (Jaleel and others, ISCA 2010) and of `ship` (after Wu
//! and others, MICRO 2011), for a whole cache.
//!
//! Each way has a prediction of how soon it is used again, from 0 to 3. The four schemes differ
//! only in the prediction that a demand fill gets.

use crate::common::bits::Bits;

pub(crate) const DEFAULT_SIGNATURE_BITS: usize = 8;

// The predictions.
const IMMEDIATE: u8 = 0;
const NEAR: u8 = 1;
const LONG: u8 = 2;
const DISTANT: u8 = 3;

const LAST_TICK: u8 = 31;
const MOST_PSEL: u16 = 1023;
/// From this `psel` up, the sets that do not lead fill as `brrip` does.
const BIMODAL_PSEL: u16 = 512;
const MOST_COUNT: u8 = 7;
/// A cache with fewer sets than this has no leaders.
const SMALLEST_GROUP: usize = 4;

/// How a demand fill gets its prediction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Insertion {
    /// `srrip`.
    Static,
    /// `brrip`.
    Bimodal,
    /// `drrip`: as whichever of those two misses less in its leaders.
    Dueling,
    /// `ship`: by how often the lines that this signature filled were used again.
    BySignature { bits: usize },
}

/// What the cache knows of an access. The numbers are those of the port `hint`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Hint {
    /// The program asked for the line.
    #[default]
    Demand = 0,
    /// The line is fetched ahead of need.
    Prefetch = 1,
    /// An inner cache is writing the line back.
    WriteBack = 2,
    /// The line will not be used again.
    NoReuse = 3,
}

/// The scheme that a leader always follows under `drrip`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leader {
    Srrip,
    Brrip,
}

/// An access to a way that exists.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Visit {
    pub set: usize,
    pub way: usize,
    pub hint: Hint,
    /// Only a fill under `ship` reads it. It must fit in the signature's bits.
    pub signature: usize,
}

/// What a way remembers of its last fill, in a set that trains `ship`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Filler {
    pub signature: usize,
    /// No demand has hit the line since.
    pub unused: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct SetState {
    /// One for each way.
    pub predictions: Vec<u8>,
    /// One for each way if the set trains, and otherwise none.
    pub fillers: Vec<Filler>,
}

/// The state that serves all sets.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct SharedState {
    /// Counts the bimodal fills, and wraps.
    pub tick: u8,
    /// Rises when an SRRIP leader misses, and falls when a BRRIP leader does.
    pub psel: u16,
    /// One for each signature under `ship`, and otherwise none.
    pub counters: Vec<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Rules {
    pub insertion: Insertion,
    pub sets: usize,
    pub ways: usize,
}

impl Rules {
    pub fn shared_at_reset(self) -> SharedState {
        let counters = match self.insertion {
            Insertion::BySignature { bits } => vec![1; 1 << bits],
            _ => Vec::new(),
        };
        SharedState { tick: 0, psel: BIMODAL_PSEL - 1, counters }
    }

    pub fn set_at_reset(self, set: usize) -> SetState {
        let fillers = vec![Filler::default(); if self.trains(set) { self.ways } else { 0 }];
        SetState { predictions: vec![DISTANT; self.ways], fillers }
    }

    /// The sets in a group. Each whole group has one leader of each kind.
    pub fn group_size(self) -> usize {
        let set_bits = self.sets.next_power_of_two().ilog2();
        SMALLEST_GROUP.max(1 << set_bits.div_ceil(2))
    }

    pub fn leader(self, set: usize) -> Option<Leader> {
        let size = self.group_size();
        let (group, place) = (set / size, set % size);
        match group < self.sets / size {
            true if place == group => Some(Leader::Srrip),
            true if place == size - 1 - group => Some(Leader::Brrip),
            _ => None,
        }
    }

    /// Whether `set` moves the counters of `ship`.
    pub fn trains(self, set: usize) -> bool {
        matches!(self.insertion, Insertion::BySignature { .. })
            && (self.sets < SMALLEST_GROUP || self.leader(set).is_some())
    }

    pub fn hit(self, shared: &mut SharedState, state: &mut SetState, visit: Visit) {
        match visit.hint {
            Hint::Demand => {
                state.predictions[visit.way] = IMMEDIATE;
                if let Some(filler) = state.fillers.get_mut(visit.way) {
                    let count = &mut shared.counters[filler.signature];
                    *count = MOST_COUNT.min(*count + 1);
                    filler.unused = false;
                }
            }
            Hint::Prefetch | Hint::WriteBack => {}
            Hint::NoReuse => state.predictions[visit.way] = DISTANT,
        }
    }

    /// Fills any way, be it the victim, an empty one or one that the user names. The set ages all
    /// the same: every prediction rises until that of its victim, given `locked`, is distant.
    pub fn fill(self, shared: &mut SharedState, state: &mut SetState, visit: Visit, locked: &Bits) {
        let rise = DISTANT - state.predictions[state.victim(locked)];
        for prediction in &mut state.predictions {
            *prediction = DISTANT.min(*prediction + rise);
        }
        state.predictions[visit.way] = match visit.hint {
            Hint::Demand => self.demand_fill(shared, visit),
            Hint::Prefetch => LONG,
            Hint::WriteBack | Hint::NoReuse => DISTANT,
        };
        if let Some(filler) = state.fillers.get_mut(visit.way) {
            let count = &mut shared.counters[filler.signature];
            *count = count.saturating_sub(filler.unused.into());
            *filler = Filler { signature: visit.signature, unused: true };
        }
    }

    fn demand_fill(self, shared: &mut SharedState, visit: Visit) -> u8 {
        match self.insertion {
            Insertion::Static => LONG,
            Insertion::Bimodal => shared.bimodal_fill(),
            Insertion::Dueling => match self.leader(visit.set) {
                Some(Leader::Srrip) => {
                    shared.psel = MOST_PSEL.min(shared.psel + 1);
                    LONG
                }
                Some(Leader::Brrip) => {
                    shared.psel = shared.psel.saturating_sub(1);
                    shared.bimodal_fill()
                }
                None if shared.psel >= BIMODAL_PSEL => shared.bimodal_fill(),
                None => LONG,
            },
            Insertion::BySignature { .. } => match shared.counters[visit.signature] {
                0 => shared.bimodal_fill(),
                MOST_COUNT => NEAR,
                _ => LONG,
            },
        }
    }
}

impl SetState {
    /// The lowest of the unlocked ways with the most distant prediction, or 0 if all are locked.
    pub fn victim(&self, locked: &Bits) -> usize {
        let unlocked = (0..self.predictions.len()).filter(|&way| !locked.bit(way));
        unlocked.min_by_key(|&way| DISTANT - self.predictions[way]).unwrap_or(0)
    }
}

impl SharedState {
    fn bimodal_fill(&mut self) -> u8 {
        let is_last = self.tick == LAST_TICK;
        self.tick = if is_last { 0 } else { self.tick + 1 };
        if is_last { LONG } else { DISTANT }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHIP: Insertion = Insertion::BySignature { bits: 2 };

    fn leaders(sets: usize, kind: Leader) -> Vec<usize> {
        let rules = Rules { insertion: Insertion::Dueling, sets, ways: 2 };
        (0..sets).filter(|&set| rules.leader(set) == Some(kind)).collect()
    }

    /// The prediction that a fill of way 0 gets, in a set just after reset.
    fn filled(rules: Rules, shared: &mut SharedState, set: usize, hint: Hint) -> u8 {
        let mut state = rules.set_at_reset(set);
        rules.fill(shared, &mut state, Visit { set, way: 0, hint, signature: 0 }, &Bits::default());
        state.predictions[0]
    }

    #[test]
    fn only_whole_groups_have_leaders() {
        assert_eq!(leaders(128, Leader::Srrip), [0, 17, 34, 51, 68, 85, 102, 119]);
        assert_eq!(leaders(128, Leader::Brrip), [15, 30, 45, 60, 75, 90, 105, 120]);
        assert_eq!([leaders(11, Leader::Srrip), leaders(11, Leader::Brrip)], [[0, 5], [3, 6]]);
        assert_eq!(leaders(3, Leader::Srrip), [0; 0]);
    }

    #[test]
    fn every_32nd_bimodal_demand_fill_is_long() {
        let rules = Rules { insertion: Insertion::Bimodal, sets: 1, ways: 2 };
        let shared = &mut rules.shared_at_reset();
        for fill in 1..=64 {
            let hinted = [Hint::Prefetch, Hint::WriteBack, Hint::NoReuse];
            assert_eq!(hinted.map(|hint| filled(rules, shared, 0, hint)), [2, 3, 3]);
            assert_eq!(filled(rules, shared, 0, Hint::Demand), if fill % 32 == 0 { 2 } else { 3 });
        }
    }

    #[test]
    fn followers_do_as_the_leaders_that_miss_less() {
        let rules = Rules { insertion: Insertion::Dueling, sets: 4, ways: 2 };
        let shared = &mut rules.shared_at_reset();
        let fills = [1, 0, 1, 3, 1].map(|set| filled(rules, shared, set, Hint::Demand));
        assert_eq!(fills, [2, 2, 3, 3, 2]);
        for (leader, end) in [(0, 1023), (3, 0)] {
            (0..1100).for_each(|_| _ = filled(rules, shared, leader, Hint::Demand));
            assert_eq!(shared.psel, end);
        }
    }

    #[test]
    fn a_counter_is_read_before_the_fill_lowers_it() {
        let rules = Rules { insertion: SHIP, sets: 1, ways: 1 };
        let (shared, state) = (&mut rules.shared_at_reset(), &mut rules.set_at_reset(0));
        let visit = Visit { set: 0, way: 0, hint: Hint::Demand, signature: 2 };
        let fill = |shared: &mut SharedState, state: &mut SetState| {
            rules.fill(shared, state, visit, &Bits::default());
            (state.predictions[0], shared.counters[2])
        };
        assert_eq!([(); 3].map(|()| fill(shared, state)), [(2, 1), (2, 0), (3, 0)]);
        (0..9).for_each(|_| rules.hit(shared, state, visit));
        assert_eq!([(); 3].map(|()| fill(shared, state)), [(1, 7), (1, 6), (2, 5)]);
    }

    #[test]
    fn a_set_ages_until_an_unlocked_way_is_distant() {
        let rules = Rules { insertion: Insertion::Static, sets: 1, ways: 4 };
        let mut state = SetState { predictions: vec![3, 0, 1, 1], fillers: Vec::new() };
        let locked: Bits = [true].into_iter().collect();
        let visit = Visit { set: 0, way: state.victim(&locked), hint: Hint::Demand, signature: 0 };
        rules.fill(&mut rules.shared_at_reset(), &mut state, visit, &locked);
        assert_eq!(state.predictions, [3, 2, 2, 3]);
    }
}
