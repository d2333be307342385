//! The models against the plain reference, and against each scheme's own rule.

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::{ReferenceLru, Scheme, Storage, UnitBuilder};

fn builder(scheme: &str, ways: usize) -> UnitBuilder {
    Unit::builder(scheme.parse().unwrap(), ways)
}

fn model(builder: UnitBuilder) -> Model {
    Model::new(&builder.build().unwrap())
}

fn exact_schemes() -> impl Iterator<Item = &'static str> {
    Scheme::all().filter(|scheme| scheme.is_exact()).map(Scheme::name)
}

fn victim(model: &Model) -> usize {
    model.outputs(&Inputs::default()).victim.unwrap()
}

/// The victims of `count` misses in a row.
fn misses(model: &mut Model, count: usize) -> Vec<usize> {
    (0..count).map(|_| model.step(&Access::Miss.into()).victim.unwrap()).collect()
}

fn hits(model: &mut Model, ways: &[usize]) {
    for &way in ways {
        model.step(&Access::Hit(way).into());
    }
}

fn log(reference: &mut ReferenceLru, access: Access, victim: Option<usize>) {
    match (access, victim) {
        (Access::Hit(way), _) | (Access::Miss, Some(way)) => reference.touch(way),
        _ => {}
    }
}

/// Visits every reachable pair of state and true order. Returns how many orders there were,
/// or `None` if `holds` is false of some victim.
fn explore(builder: UnitBuilder, holds: impl Fn(usize, &ReferenceLru) -> bool) -> Option<usize> {
    explore_from(model(builder), holds)
}

fn explore_from(start: Model, holds: impl Fn(usize, &ReferenceLru) -> bool) -> Option<usize> {
    let ways = start.unit.ways();
    let mut seen = HashSet::new();
    let mut waiting = vec![(start, ReferenceLru::new(ways))];
    while let Some((model, reference)) = waiting.pop() {
        if !seen.insert((model.state(&Inputs::default()), reference.clone())) {
            continue;
        }
        if !holds(victim(&model), &reference) {
            return None;
        }
        for access in (0..=ways).map(Access::Hit).chain([Access::Idle, Access::Miss]) {
            let (mut model, mut reference) = (model.clone(), reference.clone());
            log(&mut reference, access, model.step(&access.into()).victim);
            waiting.push((model, reference));
        }
    }
    Some(seen.into_iter().map(|(_, order)| order).collect::<HashSet<_>>().len())
}

#[test]
fn exact_schemes_are_lru_in_every_reachable_state() {
    for scheme in exact_schemes() {
        // Seven ways give lookahead a second node.
        for ways in 1..=if scheme == "lookahead" { 7 } else { 5 } {
            let orders = explore(builder(scheme, ways), |victim, lru| victim == lru.victim());
            assert_eq!(orders, Some((1..=ways).product()), "{scheme} at {ways} ways");
        }
    }
}

#[test]
fn the_exploration_finds_that_pseudo_lru_is_not_lru() {
    assert_eq!(explore(builder("tree-plru", 4), |victim, lru| victim == lru.victim()), None);
}

#[test]
fn approximate_schemes_spare_the_newest_ways() {
    let spares = |builder, newest: usize| {
        // A way that has never been used is not recent, wherever the reference lists it.
        let mut warm = model(builder);
        hits(&mut warm, &[0, 1, 2, 3, 4]);
        explore_from(warm, |victim, lru| {
            !lru.order().iter().rev().take(newest).any(|&way| way == victim)
        })
        .is_some()
    };
    assert!(spares(builder("skewed-matrix", 5).columns(3), 2));
    assert!(spares(builder("phase", 5).columns(3), 2));
    assert!(spares(builder("tree-plru", 5), 1));
    assert!(spares(builder("bit-plru", 5), 1));
}

#[test]
fn a_run_of_misses_reaches_every_way() {
    for ways in 1..=70 {
        for scheme in ["tree-plru", "bit-plru", "fifo", "srrip", "tdif"] {
            let reached: HashSet<usize> =
                misses(&mut model(builder(scheme, ways)), 2 * ways).into_iter().collect();
            assert_eq!(reached, (0..ways).collect(), "{scheme} at {ways} ways");
        }
    }
}

#[test]
fn random_is_uniform_over_its_period() {
    const PERIOD: usize = (1 << 17) - 1;
    for ways in [2, 3, 6, 8, 1000] {
        let mut counts = vec![0_usize; ways];
        for way in misses(&mut model(builder("random", ways)), PERIOD) {
            counts[way] += 1;
        }
        assert!(counts.iter().all(|count| count.abs_diff(PERIOD / ways) <= 1), "{counts:?}");
    }
}

#[test]
fn tree_plru_alternates_between_halves() {
    assert_eq!(misses(&mut model(builder("tree-plru", 8)), 8), [0, 4, 2, 6, 1, 5, 3, 7]);
}

#[test]
fn fifo_ignores_hits() {
    let mut fifo = model(builder("fifo", 3));
    hits(&mut fifo, &[0, 1]);
    assert_eq!(misses(&mut fifo, 4), [0, 1, 2, 0]);
}

#[test]
fn srrip_keeps_a_reused_way_through_a_short_scan() {
    let mut srrip = model(builder("srrip", 3));
    misses(&mut srrip, 3);
    hits(&mut srrip, &[0]);
    assert_eq!(misses(&mut srrip, 5), [1, 2, 1, 2, 0]);
}

#[test]
fn tdif_spares_costly_ways_only_within_the_pool() {
    let mut tdif = model(builder("tdif", 4).pool(2));
    for costly in [true, false, true, false] {
        tdif.step(&Inputs { costly, ..Access::Miss.into() });
    }
    // Way 1 goes before costly way 0. Then the pool is ways 0 and 2, both costly.
    assert_eq!(misses(&mut tdif, 3), [1, 0, 3]);
}

#[test]
fn packed_stays_near_the_information_limit() {
    let bits = [4, 8, 16, 32].map(|ways| builder("packed", ways).build().unwrap().state_bits());
    assert_eq!(bits, [5, 17, 49, 129]);
}

#[test]
fn ram_storage_takes_its_set_a_cycle_early_and_waits_for_ready() {
    let mut unit = model(builder("stack", 4).sets(3).storage(Storage::Ram));
    let mut miss_then = |set_index| {
        let outputs = unit.step(&Inputs { set_index, ..Access::Miss.into() });
        outputs.ready.then_some(outputs.victim.unwrap())
    };
    let victims = [0, 0, 1, 1, 2, 1, 0].map(&mut miss_then);
    assert_eq!(victims, [None, None, None, Some(0), Some(1), Some(0), Some(2)]);
}

/// The victims of `count` misses in a row, while these ways are locked.
fn misses_around(model: &mut Model, locked: &[usize], count: usize) -> Vec<usize> {
    let mut inputs = Inputs::from(Access::Miss);
    locked.iter().for_each(|&way| inputs.locked.set_bit(way, true));
    (0..count).map(|_| model.step(&inputs).victim.unwrap()).collect()
}

#[test]
fn approximate_schemes_use_all_of_a_partition_and_nothing_else() {
    for scheme in ["tree-plru", "bit-plru", "fifo", "random", "srrip"] {
        let victims = misses_around(&mut model(builder(scheme, 7).lock(true)), &[0, 3, 4, 6], 200);
        let reached: HashSet<usize> = victims[100..].iter().copied().collect();
        assert_eq!(reached, [1, 2, 5].into(), "{scheme}");
        let unlocked = misses_around(&mut model(builder(scheme, 7).lock(true)), &[], 50);
        assert_eq!(unlocked, misses(&mut model(builder(scheme, 7)), 50), "{scheme}");
    }
}

#[test]
fn random_is_uniform_in_an_aligned_partition() {
    let victims = misses_around(&mut model(builder("random", 8).lock(true)), &[0, 1, 2, 3], 8000);
    for way in 4..8 {
        assert!(victims.iter().filter(|&&victim| victim == way).count().abs_diff(2000) < 150);
    }
}

#[test]
fn decoupled_ports_log_to_their_own_sets() {
    let mut unit = model(builder("stack", 3).sets(2).ports(3).decoupled(true));
    let accesses = vec![Access::Fill(0), Access::Hit(1), Access::Hit(1)];
    unit.step(&Inputs { accesses, touch_sets: vec![1, 0, 1], ..Inputs::default() });
    let victims =
        [0, 1].map(|set_index| unit.outputs(&Inputs { set_index, ..Inputs::default() }).victim);
    assert_eq!(victims, [Some(0), Some(2)]);
}

#[test]
fn a_named_fill_steps_fifo_even_out_of_turn() {
    let mut fifo = model(builder("fifo", 4).decoupled(true));
    let victims = [3, 1, 4, 0].map(|way| fifo.step(&Access::Fill(way).into()).victim.unwrap());
    assert_eq!(victims, [0, 1, 2, 2], "there is no way 4");
}

#[test]
fn a_shared_state_steps_on_a_miss_in_any_set() {
    let mut fifo = model(builder("fifo", 4).sets(3).shared(true));
    let victims =
        [0, 2, 1].map(|set_index| fifo.step(&Inputs { set_index, ..Access::Miss.into() }).victim);
    assert_eq!(victims, [Some(0), Some(1), Some(2)]);
}

#[test]
fn a_lazy_set_starts_again_when_it_is_all_empty_and_not_at_reset() {
    let mut unit = model(builder("stack", 3).empty_first(true).lazy_reset(true));
    hits(&mut unit, &[1, 0]);
    unit.step(&Inputs { rst: true, ..Inputs::default() });
    assert_eq!(victim(&unit), 2);
    unit.step(&Inputs { empty: [true; 3].into_iter().collect(), ..Access::Miss.into() });
    assert_eq!(misses(&mut unit, 3), [1, 2, 0]);
}

#[test]
fn a_masked_write_gives_the_next_state_and_reads_nothing_on_a_hit() {
    for scheme in ["triangular", "square-matrix", "tree-plru"] {
        let unit = model(builder(scheme, 5).storage(Storage::None).masked_write(true));
        let mut state = Bits::zeros(unit.unit.state_bits());
        for access in [3, 1, 4, 1, 5, 0, 2].map(Access::Hit).into_iter().chain([Access::Miss; 3]) {
            let outputs = unit.outputs(&Inputs { state: state.clone(), ..access.into() });
            let (mask, data) = (outputs.write_mask.unwrap(), outputs.write_data.unwrap());
            let blind = unit.outputs(&access.into());
            if access != Access::Miss {
                assert_eq!(
                    (blind.write_mask, blind.write_data),
                    (Some(mask.clone()), Some(data.clone()))
                );
            }
            state = (0..state.width())
                .map(|at| if mask.bit(at) { &data } else { &state }.bit(at))
                .collect();
            assert_eq!(outputs.next_state.as_ref(), Some(&state), "{scheme}");
        }
    }
}

fn accesses(length: usize) -> impl Strategy<Value = Vec<Access>> {
    let access = prop_oneof![1 => Just(Access::Idle), 2 => Just(Access::Miss), 6 => (0..1024_usize).prop_map(Access::Hit)];
    prop::collection::vec(access, length)
}

/// Brings a hit's way down to those that exist, and the first that does not.
fn within(ways: usize, access: Access) -> Access {
    match access {
        Access::Hit(way) => Access::Hit(way % (ways + 1)),
        other => other,
    }
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn exact_schemes_follow_the_reference(ways in 1..140_usize, traffic in accesses(600)) {
        for scheme in exact_schemes() {
            let (mut model, mut reference) = (model(builder(scheme, ways)), ReferenceLru::new(ways));
            for access in traffic.iter().map(|&access| within(ways, access)) {
                let victim = model.step(&access.into()).victim;
                prop_assert_eq!(victim, Some(reference.victim()), "{}", scheme);
                log(&mut reference, access, victim);
            }
        }
    }

    #[test]
    fn options_follow_the_reference(ways in 1..14_usize, traffic in accesses(400), seed: u64) {
        for scheme in exact_schemes() {
            let lock = builder(scheme, ways).lock(true).build().is_ok();
            let mut model = model(builder(scheme, ways).sets(3).ports(2).empty_first(true).lock(lock));
            let mut references = vec![ReferenceLru::new(ways); 3];
            let mut random = fastrand::Rng::with_seed(seed);
            for pair in traffic.chunks(2) {
                let inputs = Inputs {
                    accesses: pair.iter().map(|&access| within(ways, access)).collect(),
                    set_index: random.usize(..3),
                    empty: (0..ways).map(|_| random.usize(..4 * ways) == 0).collect(),
                    locked: (0..ways).map(|_| lock && random.bool()).collect(),
                    ..Inputs::default()
                };
                let reference = &mut references[inputs.set_index];
                let unlocked = reference.order().iter().copied().filter(|&way| !inputs.locked.bit(way));
                let expected = unlocked.clone().filter(|&way| inputs.empty.bit(way)).min().or(unlocked.clone().next());
                prop_assert_eq!(model.step(&inputs).victim, expected, "{}", scheme);
                for &access in &inputs.accesses {
                    log(reference, access, expected);
                }
            }
        }
    }

    #[test]
    fn state_kept_outside_behaves_like_flip_flops(ways in 1..20_usize, traffic in accesses(200)) {
        for scheme in Scheme::all().map(Scheme::name) {
            // Their shared counters need a clock.
            if ["brrip", "drrip", "ship"].contains(&scheme) {
                continue;
            }
            let mut stored = model(builder(scheme, ways));
            let outside = model(builder(scheme, ways).storage(Storage::None));
            let mut state = Bits::zeros(outside.unit.state_bits());
            for access in traffic.iter().map(|&access| within(ways, access)) {
                let outputs = outside.outputs(&Inputs { state: state.clone(), ..access.into() });
                prop_assert_eq!(outputs.victim, stored.step(&access.into()).victim, "{}", scheme);
                let next_state = outputs.next_state.unwrap();
                if access == Access::Idle || access == Access::Hit(ways) {
                    prop_assert_eq!(&next_state, &state, "{}", scheme);
                }
                state = next_state;
            }
        }
    }
}
