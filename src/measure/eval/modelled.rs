//! A cache that keeps each line in a way, and asks a scheme for its victims.

use wide::u8x16;

use super::cache::{Config, Geometry, Misses};
use super::costly::CostlyLines;
use super::replacer::{BitPlru, Fifo, Model, Random, Replacer, Shared, Srrip, TreePlru, WORD_WAYS};
use super::simulated::Cache;
use super::trace::Run;
use crate::hardware::scheme::Touch;
use crate::hardware::unit::Unit;

/// The ways that are searched at once.
const GROUP: usize = 16;

type Build = fn(Geometry) -> Box<dyn Cache>;

/// The schemes that have a quicker form than their model, and up to how many ways.
const QUICK: [(&str, usize, Build); 5] = [
    ("tree-plru", WORD_WAYS, |shape| ModelledCache::boxed(TreePlru::new(shape.ways), shape)),
    ("bit-plru", WORD_WAYS, |shape| ModelledCache::boxed(BitPlru(shape.ways), shape)),
    ("srrip", WORD_WAYS, |shape| ModelledCache::boxed(Srrip(shape.ways), shape)),
    ("fifo", usize::MAX, |shape| ModelledCache::boxed(Fifo(shape.ways), shape)),
    ("random", usize::MAX, |shape| ModelledCache::boxed(Random(shape.ways), shape)),
];

fn quick(unit: &Unit, geometry: Geometry) -> Option<Build> {
    let fits =
        |&(name, ways, _): &(&str, usize, _)| name == unit.scheme().name() && geometry.ways <= ways;
    QUICK.into_iter().find(fits).map(|(.., build)| build)
}

pub(super) fn is_quick(config: &Config) -> bool {
    config.policy.unit().is_some_and(|unit| quick(unit, config.geometry).is_some())
}

/// An empty cache that has `unit` in each set.
pub(super) fn cache(unit: &Unit, geometry: Geometry) -> Box<dyn Cache> {
    match quick(unit, geometry) {
        _ if unit.options().shared => ModelledCache::boxed(Shared::new(unit), geometry),
        Some(build) => build(geometry),
        None => ModelledCache::boxed(Model(unit.clone()), geometry),
    }
}

/// About how much memory that takes.
pub(super) fn bytes(unit: &Unit, geometry: Geometry) -> usize {
    /// A model's state has a vector of its own.
    const MODEL_OVERHEAD_BYTES: usize = 72;
    let state = match quick(unit, geometry) {
        Some(_) => size_of::<Set<<Srrip as Replacer>::State>>(),
        None => MODEL_OVERHEAD_BYTES + unit.state_bits() / 8,
    };
    geometry.lines() * (size_of::<u64>() + size_of::<u8>()) + geometry.sets * state
}

#[derive(Clone)]
struct Set<State> {
    state: State,
    /// Ways fill from the lowest, and never empty.
    filled: u16,
    last_way: u16,
}

pub(super) struct ModelledCache<R: Replacer> {
    replacer: R,
    geometry: Geometry,
    /// The line in each way of each set.
    lines: Vec<u64>,
    /// A byte's hash of each, so that a group is searched without a branch for each way.
    hashes: Vec<u8>,
    sets: Vec<Set<R::State>>,
    misses: Misses,
}

impl<R: Replacer + 'static> ModelledCache<R> {
    pub fn boxed(replacer: R, geometry: Geometry) -> Box<dyn Cache> {
        Box::new(Self {
            geometry,
            lines: vec![0; geometry.lines()],
            hashes: vec![0; geometry.lines() + GROUP],
            sets: vec![Set { state: replacer.reset(), filled: 0, last_way: 0 }; geometry.sets],
            replacer,
            misses: Misses::default(),
        })
    }
}

#[inline(always)]
fn hash(line: u64) -> u8 {
    (line.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8
}

/// Where `line` is among `lines`. `hashes` has theirs, and a group to spare.
#[inline(always)]
fn find(lines: &[u64], hashes: &[u8], line: u64) -> Option<usize> {
    let mut start = 0;
    while start < lines.len() {
        let group = u8x16::new(*hashes[start..].first_chunk()?);
        let mut alike = group.cmp_eq(u8x16::splat(hash(line))).move_mask();
        while alike != 0 {
            let way = start + alike.trailing_zeros() as usize;
            if *lines.get(way)? == line {
                return Some(way);
            }
            alike &= alike - 1;
        }
        start += GROUP;
    }
    None
}

impl<R: Replacer> Cache for ModelledCache<R> {
    fn run(&mut self, run: Run<'_>, after_repeat: &[bool], costly: &CostlyLines) {
        let (lines, details) = (run.lines, run.details);
        match details {
            [] => self.run_with(lines, after_repeat, |_| true, costly),
            _ => self.run_with(lines, after_repeat, |at| details[at].kind.is_demand(), costly),
        }
    }

    fn misses(&self) -> Misses {
        self.misses
    }
}

impl<R: Replacer> ModelledCache<R> {
    #[inline(never)]
    fn run_with(
        &mut self,
        lines: &[u64],
        after_repeat: &[bool],
        is_demand: impl Fn(usize) -> bool,
        costly: &CostlyLines,
    ) {
        let (replacer, geometry) = (&self.replacer, self.geometry);
        let hit = |way| Touch { way, miss: false, costly: false };
        for (at, (&line, &after_repeat)) in lines.iter().zip(after_repeat).enumerate() {
            let index = geometry.set_of(line);
            let (set, first) = (&mut self.sets[index], index * geometry.ways);
            if R::HEEDS_REPEATS && after_repeat {
                replacer.touch(&mut set.state, hit(set.last_way.into()));
            }
            let filled = usize::from(set.filled);
            if let Some(way) = find(&self.lines[first..][..filled], &self.hashes[first..], line) {
                replacer.touch(&mut set.state, hit(way));
                set.last_way = way as u16;
                continue;
            }
            let has_empty_way = filled < geometry.ways;
            let way = if has_empty_way { filled } else { replacer.victim(&set.state) };
            let costly = costly.contains(line);
            replacer.touch(&mut set.state, Touch { way, miss: true, costly });
            (self.lines[first + way], self.hashes[first + way]) = (line, hash(line));
            set.filled += u16::from(has_empty_way);
            set.last_way = way as u16;
            self.misses.add(costly, is_demand(at));
        }
    }
}
