//! A cache that shows its scheme every access with its kind and PC, and knows which lines are dirty.

use super::cache::{Geometry, Misses};
use super::costly::CostlyLines;
use super::simulated::Cache;
use super::study::{Study, fold};
use super::trace::Run;
use crate::common::bits::Bits;
use crate::hardware::scheme::rrip_rules::{Filler, Insertion, Rules, SetState, SharedState, Visit};
use crate::hardware::scheme::{Occasion, OtherParts, Touch};
use crate::hardware::unit::Unit;

/// About what a set's state takes beyond its bits, in vectors of its own.
const SET_OVERHEAD_BYTES: usize = 96;

/// The replacement state of a whole cache.
pub(super) enum Replacement {
    /// A state for each set, or one that all share.
    Circuit(Box<Unit>, Vec<Bits>),
    Rrip(Rules, SharedState, Vec<SetState>),
}

impl Replacement {
    pub fn of_unit(unit: &Unit, sets: usize) -> Self {
        let states = if unit.options().shared { 1 } else { sets };
        Self::Circuit(unit.clone().into(), vec![unit.circuit().reset_state(); states])
    }

    pub fn of_rules(rules: Rules) -> Self {
        let sets = (0..rules.sets).map(|set| rules.set_at_reset(set)).collect();
        Self::Rrip(rules, rules.shared_at_reset(), sets)
    }

    fn signature_bits(&self) -> usize {
        match self {
            Self::Rrip(Rules { insertion: Insertion::BySignature { bits }, .. }, ..) => *bits,
            _ => 0,
        }
    }

    fn victim(&self, set: usize, locked: &Bits) -> usize {
        match self {
            Self::Circuit(unit, states) if unit.options().lock => {
                unit.circuit().unlocked_victim(&states[set % states.len()], locked)
            }
            Self::Circuit(unit, states) => unit.circuit().victim(&states[set % states.len()]),
            Self::Rrip(.., sets) => sets[set].victim(locked),
        }
    }

    fn log(&mut self, visit: Visit, touch: Touch, locked: &Bits) {
        match self {
            Self::Circuit(unit, states) => {
                let set = visit.set % states.len();
                let on = Occasion { set, hint: visit.hint, signature: visit.signature, locked };
                unit.circuit().touch_in(&mut states[set], &mut OtherParts::default(), touch, on);
            }
            Self::Rrip(rules, shared, sets) if touch.miss => {
                rules.fill(shared, &mut sets[visit.set], visit, locked);
            }
            Self::Rrip(rules, shared, sets) => rules.hit(shared, &mut sets[visit.set], visit),
        }
    }
}

pub(super) struct StudiedCache {
    replacement: Replacement,
    geometry: Geometry,
    study: Study,
    /// The line in each way of each set. Ways fill from the lowest, and never empty.
    lines: Vec<u64>,
    dirty: Vec<bool>,
    filled: Vec<u16>,
    misses: Misses,
}

impl StudiedCache {
    pub fn new(replacement: Replacement, geometry: Geometry, study: Study) -> Self {
        let (lines, dirty) = (vec![0; geometry.lines()], vec![false; geometry.lines()]);
        let filled = vec![0; geometry.sets];
        Self { replacement, geometry, study, lines, dirty, filled, misses: Misses::default() }
    }

    /// About how much memory it takes, with `state_bits` in each set.
    pub fn bytes(geometry: Geometry, state_bits: usize) -> usize {
        let fillers = 4 * geometry.sets.isqrt() * geometry.ways * size_of::<Filler>();
        geometry.lines() * (size_of::<u64>() + 2)
            + geometry.sets * (SET_OVERHEAD_BYTES + state_bits / 8)
            + fillers
    }
}

/// What `--clean-first` puts on `locked`: the dirty ways, unless there are no others.
pub(super) fn locks(study: &Study, dirty: &[bool]) -> Bits {
    match study.clean_first && dirty.contains(&false) {
        true => dirty.iter().copied().collect(),
        false => Bits::default(),
    }
}

impl Cache for StudiedCache {
    fn run(&mut self, run: Run<'_>, _: &[bool], costly: &CostlyLines) {
        let Self { replacement, study, geometry: Geometry { sets, ways }, .. } = self;
        let signature_bits = replacement.signature_bits();
        for (line, detail) in run.accesses() {
            let set = study.index.set_of(line, *sets);
            let lines = &mut self.lines[set * *ways..][..*ways];
            let dirty = &mut self.dirty[set * *ways..][..*ways];
            let filled = usize::from(self.filled[set]);
            let found = lines[..filled].iter().position(|&held| held == line);
            let (miss, costly) = (found.is_none(), costly.contains(line));
            let locked = locks(study, dirty);
            let empty_way = (filled < *ways).then_some(filled);
            let way = found.or(empty_way).unwrap_or_else(|| replacement.victim(set, &locked));

            let signature = if miss { fold(detail.pc, signature_bits) } else { 0 };
            let visit = Visit { set, way, hint: study.hint(detail.kind), signature };
            replacement.log(visit, Touch { way, miss, costly }, &locked);
            if miss {
                self.misses.add(costly, detail.kind.is_demand());
                self.misses.write_backs += u64::from(std::mem::take(&mut dirty[way]));
                self.filled[set] += u16::from(empty_way.is_some());
                lines[way] = line;
            }
            dirty[way] |= detail.kind.writes();
        }
    }

    fn misses(&self) -> Misses {
        self.misses
    }
}
