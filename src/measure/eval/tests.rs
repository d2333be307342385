use super::cache::{Geometry, Misses, Policy};
use super::caches::Caches;
use super::lru::LruCache;
use super::modelled::ModelledCache;
use super::opt::Recording;
use super::repeats::RepeatFilter;
use super::replacer::Model;
use super::rtl::CacheAroundUnit;
use super::simulated::Cache;
use super::study::Index;
use super::trace::{Batch, Detail, Kind, Run};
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

fn reads(lines: &[u64]) -> Run<'_> {
    Run { lines, details: &[] }
}

fn costly() -> CostlyLines {
    CostlyLines::new(&["3..9".parse().unwrap()], 1)
}

/// Of the bit-exact model, given every access.
fn modelled_misses(unit: &Unit, shape: Geometry, lines: &[u64]) -> Misses {
    let mut cache = ModelledCache::boxed(Model(unit.clone()), shape);
    cache.run(reads(lines), &vec![false; lines.len()], &costly());
    cache.misses()
}

/// As a replay counts them, in batches and without the repeats.
fn replayed_misses(cache: &mut dyn Cache, shape: Geometry, lines: &[u64]) -> Misses {
    let mut filter = RepeatFilter::new(shape.sets);
    for batch in lines.chunks(100) {
        filter.run(reads(batch));
        cache.run(filter.kept(), filter.after_repeat(), &costly());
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
        for scheme in Scheme::all().filter(|it| !it.is_exact() && it.other_parts().is_empty()) {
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
        let mut cache =
            CacheAroundUnit::new(&whole, reads(&lines).accesses(), Study::default(), &costly);
        cache.by_ref().for_each(drop);
        let config = Config { policy: Policy::Unit(one_set.into()), geometry: shape };
        let replayed = counted(&[config], Study::default(), reads(&lines).split_at(99));
        assert_eq!(replayed[0].all, cache.misses, "{whole:?}");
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
        let mut cache =
            CacheAroundUnit::new(&whole, reads(&lines).accesses(), Study::default(), &costly);
        cache.by_ref().for_each(drop);
        let replayed = replayed_misses(modelled::cache(&shared, shape).as_mut(), shape, &lines);
        assert_eq!(replayed.all, cache.misses, "{whole:?}");
    }
}

/// The traffic of an outer cache, with every kind of access and a few PCs.
fn mixed_traffic(shape: Geometry, length: usize, seed: u64) -> Batch {
    let mut random = fastrand::Rng::with_seed(seed);
    let kinds = [Kind::Read, Kind::Read, Kind::Write, Kind::Prefetch, Kind::WriteBack];
    let mut batch = Batch::default();
    for line in traffic(shape, length, seed) {
        let detail = Detail { kind: kinds[random.usize(..5)], pc: 0x40_1000 + line % 5 * 0x104 };
        batch.push(line, detail);
    }
    batch
}

fn configs(shape: Geometry, study: Study) -> Vec<Config> {
    let plan = Plan {
        choices: vec![Choice::All, "stack".parse().unwrap(), "tdif".parse().unwrap()],
        ways: vec![shape.ways],
        capacities: vec![Capacity::Sets(shape.sets)],
        line_bytes: 1,
        columns: Vec::new(),
        pools: Vec::new(),
        signature_bits: vec![3],
        study,
    };
    plan.configs().unwrap().0
}

fn counted(configs: &[Config], study: Study, runs: [Run<'_>; 2]) -> Vec<Misses> {
    let mut caches = Caches::new(configs, &study, 0).unwrap();
    runs.into_iter().for_each(|run| caches.run(run, &costly(), 1).unwrap());
    caches.into_outcomes().iter().map(|outcome| outcome.misses).collect()
}

#[test]
fn a_study_that_only_counts_write_backs_misses_as_a_plain_replay_does() {
    for shape in SHAPES {
        // The first write-back may come batches into a trace.
        let (early, late) = (traffic(shape, 300, 6), mixed_traffic(shape, 600, 5));
        let (plain, study) = (Study::default(), Study { write_backs: true, ..Study::default() });
        let misses = |study| counted(&configs(shape, study), study, [reads(&early), late.run()]);
        for (plain, studied) in misses(plain).into_iter().zip(misses(study)) {
            assert!(studied.write_backs > 0 && studied.undemanded > 0);
            assert_eq!(Misses { write_backs: 0, ..plain }, Misses { write_backs: 0, ..studied });
        }
    }
}

#[test]
fn a_study_misses_as_a_cache_around_the_whole_unit_does() {
    let hinted = Study { hints: true, ..Study::default() };
    let locked = Study { clean_first: true, index: Index::Xor, ..hinted };
    let shapes = [Geometry { sets: 2, ways: 5 }, Geometry { sets: 16, ways: 4 }];
    for (shape, study) in shapes.into_iter().flat_map(|shape| [(shape, hinted), (shape, locked)]) {
        let (configs, batch) = (configs(shape, study), mixed_traffic(shape, 1500, 7));
        for (config, misses) in
            configs.iter().zip(counted(&configs, study, batch.run().split_at(9)))
        {
            let Some(unit) = rtl::unit_of(config, &study).unwrap() else { continue };
            let costly = costly();
            let mut cache = CacheAroundUnit::new(&unit, batch.run().accesses(), study, &costly);
            cache.by_ref().for_each(drop);
            assert_eq!(misses.all, cache.misses, "{unit:?}");
        }
    }
}

/// Tries every victim at every miss. An access is a line, and whether a miss on it counts.
fn fewest_misses(held: &[Option<u64>], accesses: &[(u64, bool)]) -> u64 {
    let Some((&(line, counts), rest)) = accesses.split_first() else { return 0 };
    if held.contains(&Some(line)) {
        return fewest_misses(held, rest);
    }
    let after_evicting = |way| {
        let mut held = held.to_vec();
        held[way] = Some(line);
        fewest_misses(&held, rest)
    };
    u64::from(counts) + (0..held.len()).map(after_evicting).min().unwrap()
}

#[test]
fn opt_equals_an_exhaustive_search_and_with_hints_for_demand_misses() {
    let shape = Geometry { sets: 1, ways: 3 };
    for seed in 0..100 {
        let batch = mixed_traffic(shape, 12, seed);
        for (run, hints) in
            [(reads(&batch.lines), false), (batch.run(), false), (batch.run(), true)]
        {
            let mut recording = Recording::default();
            run.split_at(5).into_iter().for_each(|part| recording.extend(part, false).unwrap());
            let future = recording.into_future(Study { hints, ..Study::default() }).unwrap();
            let misses = future.misses(shape, &costly());
            let accesses: Vec<_> =
                run.accesses().map(|(line, it)| (line, !hints || it.kind.is_demand())).collect();
            let found = if hints { misses.demand() } else { misses.all };
            assert_eq!(found, fewest_misses(&[None; 3], &accesses), "{batch:?}");
        }
    }
}
