//! Seeded traffic: random accesses, and the patterns that have broken published units.
//!
//! Time is cut into short phases. Each has one pattern of accesses, one of sets, one of empty
//! ways and one of locked ways, and each kind is dealt from its own shuffled deck. So every
//! pattern comes early, and every combination comes in time.

use std::ops::Range;

use fastrand::Rng;

use super::patterns::{Accesses, Deck, Mask, Sets};
use super::subject::Depth;
use super::vacancy::Vacancy;
use crate::common::bits::{Bits, index_bits};
use crate::hardware::model::{Access, Inputs, Model};
use crate::hardware::scheme::rrip_rules::Hint;
use crate::hardware::unit::Unit;

const BRIEF_LIVES: usize = 150;
/// By now the lives have had each of their usual lengths, in a unit of a few ways.
const FIRST_LONG_LIFE: usize = 4096;

pub(super) struct Traffic {
    unit: Unit,
    depth: Depth,
    rng: Rng,
    /// How many values of `set_index` are used.
    set_values: usize,
    accesses: Deck<Accesses>,
    sets: Deck<Sets>,
    empty: Deck<Mask>,
    locked: Deck<Mask>,
    /// The cycles from one reset to the next, as a multiple of the time to fill the unit.
    lifetimes: Deck<usize>,
    cycle: usize,
    phase_end: usize,
    next_reset: usize,
    resets: usize,
    /// The first reset from this cycle on starts a long life.
    next_long_life: usize,
    /// The end of the last long life, and the length of the phase that it still owes to a few ways.
    long_life: (usize, usize),
    /// How many brief lives are still to come in a row.
    brief_lives: usize,
    /// The ways that this brief life has still to hit, each for the first time.
    first_hits: Vec<usize>,
    /// The cycle at which the visit to every set starts, after a reset.
    sweep_start: usize,
    favourite_sets: [usize; 4],
    newest: usize,
    used: Bits,
    partition: Range<usize>,
    /// The last cycle's set and victim, which a decoupled cache comes back to.
    asked_before: (usize, usize),
    vacancy: Option<Vacancy>,
}

impl Traffic {
    pub fn new(unit: &Unit, depth: Depth, seed: u64) -> Self {
        use Accesses::*;
        use Mask::{AllButOne, AllOrNothing, Clear, Growing, Victim};
        let sets = unit.sets();
        let mut traffic = Self {
            unit: unit.clone(),
            depth,
            rng: Rng::with_seed(seed),
            // What an absent set does is this generator's choice, not a rule for other units.
            set_values: if depth == Depth::State { 1 << index_bits(sets) } else { sets },
            accesses: Deck::new(&[
                Misses, Random, Twice, Oldest, Newest, Stalls, AbsentWays, HitAndFill, Hits,
                WorkingSet, Random,
            ]),
            sets: Deck::new(&[Sets::Same, Sets::Alternating, Sets::Pair, Sets::Few, Sets::Any]),
            empty: Deck::new(&[
                Clear,
                Clear,
                Mask::Random,
                Clear,
                Victim,
                Clear,
                AllButOne,
                Clear,
                AllOrNothing,
            ]),
            locked: Deck::new(&[
                Clear,
                Growing,
                Mask::Random,
                AllOrNothing,
                Victim,
                Mask::Partition,
                AllButOne,
                Clear,
            ]),
            lifetimes: Deck::new(&[3, 8, 0, 1, 16, 0, 1, 2, 64]),
            cycle: 0,
            phase_end: 0,
            next_reset: 0,
            resets: 0,
            next_long_life: FIRST_LONG_LIFE,
            long_life: (0, 0),
            brief_lives: 0,
            first_hits: Vec::new(),
            sweep_start: 0,
            favourite_sets: [0, sets - 1, 0, 0],
            newest: unit.ways() - 1,
            used: Bits::zeros(unit.ways()),
            partition: 0..1,
            asked_before: (0, 0),
            vacancy: (unit.is_lazy() && !unit.never_clears()).then(Vacancy::default),
        };
        traffic.phase_end = settling_cycles(unit) + sets + 2 * unit.ways() + 2;
        traffic.next_reset = traffic.lifetime();
        traffic.sweep_start = settling_cycles(unit);
        traffic
    }

    /// The next cycle's inputs, for a unit in the state of `model` and `state`.
    pub fn next(&mut self, model: &Model, state: Bits) -> Inputs {
        if self.cycle >= self.phase_end {
            self.start_phase();
        }
        let mut inputs = Inputs { state, ..Inputs::default() };
        let sweep = self.cycle.checked_sub(self.sweep_start).filter(|&set| set < self.unit.sets());
        inputs.set_index = sweep.unwrap_or_else(|| self.set_index());
        inputs.costly = self.rng.bool();
        // Empty and locked ways would hide a set that reset has missed.
        let sweeping =
            (self.sweep_start..=self.sweep_start + self.unit.sets()).contains(&self.cycle);
        self.add_hints(&mut inputs);
        // No touch may come before the first look-up.
        let is_settled =
            self.cycle > self.sweep_start + self.unit.sets() && self.cycle < self.next_reset;
        if self.unit.options().read_enable && is_settled {
            let chance = if matches!(self.accesses.top(), Accesses::Stalls) { 6 } else { 2 };
            [inputs.stalled, inputs.touch_stalled] = [(); 2].map(|()| self.rng.u8(..8) < chance);
        }
        if self.unit.options().lock && !sweeping {
            inputs.locked = self.mask(self.locked.top(), model, &inputs);
        }
        if self.unit.options().empty_first && !sweeping {
            inputs.empty = self.mask(self.empty.top(), model, &inputs);
        }
        if let Some(vacancy) = &mut self.vacancy {
            vacancy.impose(model, self.unit.ways(), &mut inputs);
        }
        let chosen = model.outputs(&inputs).victim;
        let victim = chosen.unwrap_or(0);
        for _ in 0..self.unit.access_ports() {
            let mut access = self.access(victim);
            if self.unit.options().decoupled {
                inputs.touch_sets.push(self.touch_set(inputs.set_index));
                if access == Access::Miss {
                    access = Access::Fill(self.filled_way(victim));
                }
            }
            match access {
                Access::Hit(way) | Access::Fill(way) if way < self.unit.ways() => self.newest = way,
                Access::Miss => self.newest = victim,
                _ => {}
            }
            self.used.set_bit(self.newest, true);
            inputs.accesses.push(access);
        }
        self.asked_before = (inputs.set_index, victim);
        inputs.rst = self.cycle >= self.next_reset;
        self.cycle += 1;
        if inputs.rst {
            // Reset must win over a touch, and must not need one.
            self.resets += 1;
            if self.resets % 2 == 1 {
                inputs.accesses.clear();
            }
            self.next_reset = self.cycle + self.next_life();
            self.sweep_start = self.cycle + settling_cycles(&self.unit);
            self.newest = self.unit.ways() - 1;
        }
        if let Some(vacancy) = &mut self.vacancy {
            vacancy.follow(model, &inputs, chosen);
        }
        inputs
    }

    /// Signatures are mostly few, so that their counters reach both ends.
    fn add_hints(&mut self, inputs: &mut Inputs) {
        use Hint::{Demand, NoReuse, Prefetch, WriteBack};
        for _ in 0..self.unit.access_ports() {
            if self.unit.options().hints {
                let hints = [Prefetch, WriteBack, NoReuse, Demand, Demand, Demand, Demand, Demand];
                inputs.hints.push(hints[self.rng.usize(..hints.len())]);
            }
            if let Some(bits) = self.unit.signature_bits() {
                let few = self.favourite_sets[self.rng.usize(..2)] * 37 + self.rng.usize(..2);
                inputs.signatures.push(
                    if self.rng.u8(..8) > 0 { few } else { self.rng.usize(..) } % (1 << bits),
                );
            }
        }
    }

    /// Some faults show only while certain ways have never been used. So each round of lifetimes
    /// ends with a run of brief ones, which hit the ways in a new order every time.
    ///
    /// Others need a counter to wrap. So now and then a life lasts as long as all the run before it.
    /// Wherever the run ends, one life has then had about a third of it, or more.
    fn next_life(&mut self) -> usize {
        self.first_hits.clear();
        if self.cycle >= self.next_long_life {
            (self.next_long_life, self.long_life) =
                (3 * self.cycle, (2 * self.cycle, self.cycle / 4));
            return self.cycle;
        }
        if self.brief_lives == 0 {
            self.lifetimes.turn(&mut self.rng);
            if self.lifetimes.is_fresh() && self.unit.options().sets.is_none() {
                self.brief_lives = BRIEF_LIVES;
            }
            return self.lifetime();
        }
        self.brief_lives -= 1;
        let ways = self.unit.ways();
        self.first_hits.extend(0..ways);
        self.rng.shuffle(&mut self.first_hits);
        self.first_hits.truncate(self.rng.usize(ways / 2..=ways));
        self.first_hits.len() + self.rng.usize(1..=ways)
    }

    fn lifetime(&mut self) -> usize {
        let start_up = settling_cycles(&self.unit) + self.unit.sets();
        match self.lifetimes.top() {
            // Held for a second cycle, or back before a RAM is clear.
            0 if self.rng.bool() => self.rng.usize(..3),
            0 => self.rng.usize(..=start_up),
            times => start_up + times * (2 * self.unit.ways() + 16) + self.rng.usize(..16),
        }
    }

    fn start_phase(&mut self) {
        let (rng, ways, sets) = (&mut self.rng, self.unit.ways(), self.unit.sets());
        self.accesses.turn(rng);
        self.sets.turn(rng);
        self.empty.turn(rng);
        self.locked.turn(rng);
        let length = match self.accesses.top() {
            Accesses::Misses => rng.usize(ways..=2 * ways) + 2,
            Accesses::Newest => rng.usize(2..8),
            // The other ways grow very old.
            Accesses::WorkingSet if self.long_life.1 > 0 => std::mem::take(&mut self.long_life.1),
            _ => rng.usize(4..ways + 16),
        };
        self.phase_end = self.cycle + length;
        self.used = Bits::zeros(ways);
        let first = rng.usize(..ways);
        self.partition = first..rng.usize(first..ways) + 1;
        // Sets stay in favour for some phases, and for half of a long life, so that their state grows deep.
        if rng.u8(..4) == 0 && !(self.long_life.0 * 3 / 4..self.long_life.0).contains(&self.cycle) {
            let set = rng.usize(..sets);
            let neighbour = (set ^ 1 << rng.usize(..index_bits(sets))) % self.set_values;
            self.favourite_sets = [set, neighbour, 0, sets - 1];
            rng.shuffle(&mut self.favourite_sets);
        }
    }

    fn set_index(&mut self) -> usize {
        match self.sets.top() {
            Sets::Same => self.favourite_sets[0],
            Sets::Alternating => self.favourite_sets[self.cycle % 2],
            Sets::Pair => self.favourite_sets[self.rng.usize(..2)],
            Sets::Few => self.favourite_sets[self.rng.usize(..4)],
            Sets::Any => self.rng.usize(..self.set_values),
        }
    }

    fn touch_set(&mut self, asked: usize) -> usize {
        match self.rng.u8(..4) {
            0 => asked,
            1 => self.asked_before.0,
            _ => self.set_index(),
        }
    }

    /// A fill that comes back late, or out of order, is of some other way than this cycle's victim.
    fn filled_way(&mut self, victim: usize) -> usize {
        match self.rng.u8(..8) {
            0..4 => victim,
            4 => self.asked_before.1,
            // What a fill of an absent way does is this generator's choice.
            5 if self.depth == Depth::State => self.rng.usize(..self.way_codes()),
            _ => self.rng.usize(..self.unit.ways()),
        }
    }

    /// One-hot ports say "no such way" with no bit set; binary ones may have no code for it.
    fn way_codes(&self) -> usize {
        if self.unit.options().one_hot { self.unit.ways() + 1 } else { 1 << self.unit.way_bits() }
    }

    fn mask(&mut self, pattern: Mask, model: &Model, inputs: &Inputs) -> Bits {
        let (rng, ways) = (&mut self.rng, self.unit.ways());
        let (one, all) = (rng.usize(..ways), rng.bool());
        match pattern {
            Mask::Clear => Bits::zeros(ways),
            Mask::Random => (0..ways).map(|_| rng.usize(..ways) <= one).collect(),
            Mask::Victim => {
                let victim = model.outputs(inputs).victim;
                (0..ways).map(|way| Some(way) == victim).collect()
            }
            Mask::Growing => self.used.clone(),
            Mask::Partition => (0..ways).map(|way| !self.partition.contains(&way)).collect(),
            Mask::AllButOne => (0..ways).map(|way| way != one).collect(),
            Mask::AllOrNothing => (0..ways).map(|_| all).collect(),
        }
    }

    fn access(&mut self, victim: usize) -> Access {
        if let Some(way) = self.first_hits.pop() {
            return Access::Hit(way);
        }
        let (codes, ways, rng) = (self.way_codes(), self.unit.ways(), &mut self.rng);
        let any_way = rng.usize(..ways);
        match (self.accesses.top(), rng.u8(..8)) {
            (Accesses::Misses, _) | (Accesses::HitAndFill, 0..3) => Access::Miss,
            (Accesses::Oldest, 0..7) | (Accesses::HitAndFill, 3..5) => Access::Hit(victim),
            (Accesses::Newest, _) | (Accesses::HitAndFill, 5) => Access::Hit(self.newest),
            (Accesses::Twice, _) if self.cycle % 2 == 1 => Access::Hit(self.newest),
            (Accesses::WorkingSet, _) => Access::Hit((self.phase_end + any_way % 3) % ways),
            (Accesses::Stalls, 0..6) | (Accesses::Random, 0) => Access::Idle,
            (Accesses::AbsentWays, 0..4) if codes > ways => Access::Hit(rng.usize(ways..codes)),
            (Accesses::Hits, _) => Access::Hit(any_way),
            _ if rng.u8(..3) == 0 => Access::Miss,
            _ => Access::Hit(any_way),
        }
    }
}

/// The S+2 cycles after reset in which `ready` may be low, and the first in which it must be high.
pub(super) fn settling_cycles(unit: &Unit) -> usize {
    if unit.has_ready() { unit.sets() + 3 } else { 0 }
}
