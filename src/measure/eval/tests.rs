use super::cache::{Geometry, Misses};
use super::lru::LruCache;
use super::modelled::ModelledCache;
use super::opt::Recording;
use super::repeats::RepeatFilter;
use super::replacer::Model;
use super::rtl::CacheAroundUnit;
use super::simulated::Cache;
use super::*;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::{Storage, Unit};

const SHAPES: [Geometry; 5] = [
    Geometry { sets: 1, ways: 1 },
    Geometry { sets: 4, ways: 2 },
    Geometry { sets: 3, ways: 5 },
    Geometry { sets: 2, ways: 8 },
    Geometry { sets: 1, ways: 20 },
];

/// Lines from twice as many as fit, the low ones more often.
fn traffic(shape: Geometry, length: usize, seed: u64) -> Vec<u64> {
    let mut random = fastrand::Rng::with_seed(seed);
    let span = 2 * shape.lines() as u64 + 1;
    (0..length).map(|_| random.u64(..span).min(random.u64(..span))).collect()
}

fn costly() -> CostlyLines {
    CostlyLines::new(&["3..9".parse().unwrap()], 1)
}

/// Of the bit-exact model, given every access.
fn modelled_misses(unit: &Unit, shape: Geometry, lines: &[u64]) -> Misses {
    let mut cache = ModelledCache::boxed(Model(unit.clone()), shape);
    cache.run(lines, &vec![false; lines.len()], &costly());
    cache.misses()
}

/// As a replay counts them, in batches and without the repeats.
fn replayed_misses(cache: &mut dyn Cache, shape: Geometry, lines: &[u64]) -> Misses {
    let mut filter = RepeatFilter::new(shape.sets);
    for batch in lines.chunks(100) {
        filter.run(batch);
        cache.run(filter.lines(), filter.after_repeat(), &costly());
    }
    cache.misses()
}

#[test]
fn every_short_cut_for_an_approximate_scheme_equals_its_model() {
    let wide = [3, 16, 17, 33, 63, 64, 65].map(|ways| Geometry { sets: 2, ways });
    for shape in SHAPES.into_iter().chain(wide) {
        let mut random = fastrand::Rng::with_seed(3);
        // The last line of all is the one that the filter cannot remember.
        let repeat = |line: u64| vec![line.wrapping_sub(1); random.usize(1..4)];
        let lines: Vec<u64> = traffic(shape, 1200, 3).into_iter().flat_map(repeat).collect();
        for scheme in Scheme::all().filter(|scheme| !scheme.is_exact()) {
            let unit = Unit::builder(scheme, shape.ways).build().unwrap();
            let replayed = replayed_misses(modelled::cache(&unit, shape).as_mut(), shape, &lines);
            assert_eq!(replayed, modelled_misses(&unit, shape, &lines), "{unit:?}");
        }
    }
}

#[test]
fn the_fast_lru_equals_the_model_of_every_exact_scheme() {
    for shape in SHAPES {
        let lines = traffic(shape, 3000, 1);
        let fast = replayed_misses(&mut LruCache::new(shape), shape, &lines);
        for scheme in Scheme::all().filter(|scheme| scheme.is_exact()) {
            let unit = Unit::builder(scheme, shape.ways).build().unwrap();
            assert_eq!(fast, modelled_misses(&unit, shape, &lines), "{unit:?}");
        }
    }
}

#[test]
fn every_scheme_misses_as_a_cache_around_the_whole_unit_does() {
    for (shape, scheme) in
        SHAPES.into_iter().flat_map(|shape| Scheme::all().map(move |scheme| (shape, scheme)))
    {
        let one_set = Unit::builder(scheme, shape.ways).build().unwrap();
        let whole = shape.whole_cache(&one_set, Storage::Ram).empty_first(true).build().unwrap();
        let (lines, costly) = (traffic(shape, 1000, 2), costly());
        let mut cache = CacheAroundUnit::new(&whole, lines.iter().copied(), &costly);
        cache.by_ref().for_each(drop);
        assert_eq!(modelled_misses(&one_set, shape, &lines).all, cache.misses, "{whole:?}");
    }
}

#[test]
fn a_shared_state_misses_as_a_cache_around_the_whole_unit_does() {
    for (shape, scheme) in SHAPES.into_iter().flat_map(|shape| [(shape, "random"), (shape, "fifo")])
    {
        let shared =
            Unit::builder(scheme.parse().unwrap(), shape.ways).shared(true).build().unwrap();
        let whole = shape.whole_cache(&shared, Storage::Ram).empty_first(true).build().unwrap();
        let (lines, costly) = (traffic(shape, 1000, 4), costly());
        let mut cache = CacheAroundUnit::new(&whole, lines.iter().copied(), &costly);
        cache.by_ref().for_each(drop);
        let replayed = replayed_misses(modelled::cache(&shared, shape).as_mut(), shape, &lines);
        assert_eq!(replayed.all, cache.misses, "{whole:?}");
    }
}

/// Tries every victim at every miss.
fn fewest_misses(held: &[Option<u64>], lines: &[u64]) -> u64 {
    let Some((&line, rest)) = lines.split_first() else { return 0 };
    if held.contains(&Some(line)) {
        return fewest_misses(held, rest);
    }
    let after_evicting = |way| {
        let mut held = held.to_vec();
        held[way] = Some(line);
        fewest_misses(&held, rest)
    };
    1 + (0..held.len()).map(after_evicting).min().unwrap()
}

#[test]
fn opt_equals_an_exhaustive_search() {
    let shape = Geometry { sets: 1, ways: 3 };
    for seed in 0..100 {
        let lines = traffic(shape, 12, seed);
        let mut recording = Recording::default();
        lines.chunks(5).for_each(|batch| recording.extend(batch).unwrap());
        let misses = recording.into_future().unwrap().misses(shape, &costly());
        assert_eq!(misses.all, fewest_misses(&[None; 3], &lines), "{lines:?}");
    }
}
