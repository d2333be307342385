//! What the regression holds, how long each unit runs, and which units share a build.

use super::settings::{Settings, Simulator};
use super::subject::Subject;
use super::traffic::settling_cycles;
use crate::common::error::{Result, refuse};
use crate::hardware::builder::UnitBuilder;
use crate::hardware::options::{Language, Options, PortStyle, Reset};
use crate::hardware::scheme::{Scheme, Setting};
use crate::hardware::unit::{Keeping, Storage, Unit};

/// One way, odd sizes, and both sides of the word sizes at which simulators change method.
pub(crate) const DEFAULT_WAYS: [usize; 14] = [1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 32, 33, 65, 128];

const FULL_CYCLES: usize = 100_000;
/// Units up to this weight, a square matrix of 32 ways, get the full number of cycles.
const FULL_WEIGHT: usize = 1100;
const ICARUS_SLOWDOWN: usize = 100;
/// A cross-check is of one unit, not of a regression, so it can afford more of Icarus.
const CROSS_CHECK_SLOWDOWN: usize = 20;
const MAX_VECTOR_BYTES: u64 = 8 << 30;
/// The weight of one Verilator build. Larger ones gain nothing, and take the compiler's memory.
const BUILD_WEIGHT: usize = 24_000;
/// What a unit adds to a build whatever its size.
const PROBE_WEIGHT: usize = 400;

/// Every scheme with each option, alone or with others, at sizes that are awkward for it.
pub(crate) fn option_regression(language: Option<Language>) -> Result<Vec<Unit>> {
    let mut units: Vec<UnitBuilder> = Vec::new();
    for scheme in Scheme::all() {
        // A small table reaches the ends of its counters, and is quick to build.
        let signature_bits = scheme.has(Setting::SignatureBits).then_some(3);
        let unit = |ways| {
            UnitBuilder::new(
                scheme,
                ways,
                Options { language, signature_bits, ..Options::default() },
            )
        };
        let lock = scheme.has(Setting::Lock);
        let masked = |ways| unit(ways).empty_first(true).lock(lock);
        units.extend([
            unit(6).one_hot(true),
            unit(4).ports(2),
            unit(5).sets(3).lock(lock),
            unit(8).sets(16).storage(Storage::Ram).empty_first(true),
            masked(6).sets(5).storage(Storage::Ram).ports(2),
            masked(1).sets(1).storage(Storage::Ram),
            unit(5).reset(Reset::AsyncLow),
            unit(3).reset(Reset::SyncLow),
            unit(4).sets(9).reset(Reset::AsyncHigh),
            unit(5).sets(3).decoupled(true).ports(2).lock(lock),
            unit(6).sets(12).decoupled(true).one_hot(true),
            masked(4).sets(6).storage(Storage::Ram).decoupled(true).reset(Reset::AsyncLow),
            masked(4).sets(9).lazy_reset(true),
            masked(5).sets(6).storage(Storage::Ram).lazy_reset(true),
        ]);
        units.extend([
            unit(5).low_power(true),
            masked(4).sets(19).clock_gates(true).port_style(PortStyle::Lowrisc),
            unit(6).sets(37).low_power(true),
            unit(3).sets(5).decoupled(true).ports(2).clock_gate_cell("gate").reset(Reset::AsyncLow),
            masked(5).sets(6).storage(Storage::Ram).low_power(true).read_enable(true),
            unit(4)
                .sets(5)
                .storage(Storage::Macro)
                .decoupled(true)
                .read_enable(true)
                .clock_gates(true),
            masked(3).sets(4).storage(Storage::Macro).lazy_reset(true).one_hot(true),
        ]);
        if scheme.other_parts().is_empty() {
            let outside = |unit: UnitBuilder| unit.storage(Storage::None);
            units.extend([unit(7), masked(3).one_hot(true).ports(3)].map(outside));
        }
        if scheme.recovers() {
            units.push(masked(5).sets(6).storage(Storage::Ram).lazy_reset(true).decoupled(true));
        }
        if scheme.has(Setting::Hints) {
            let hinted = |ways| masked(ways).hints(true);
            units.extend([hinted(4).sets(22).storage(Storage::Ram), hinted(3).sets(4).ports(2)]);
        }
        units.extend(scheme.has(Setting::RandomSeed).then(|| unit(6).sets(2).random_seed(12345)));
        units.extend([8, 1, 5].map(|ways| masked(ways).sets(3).parameters(true)));
        if scheme.has(Setting::MaskedWrite) {
            let writing = |ways| masked(ways).storage(Storage::None).masked_write(true);
            units.extend([writing(8), writing(5).ports(2)]);
        }
        if scheme.has(Setting::Shared) {
            let sharing = |ways| masked(ways).sets(4).shared(true);
            units.extend([sharing(6), sharing(4).sets(3).storage(Storage::Ram).decoupled(true)]);
        }
        units.extend(lock.then(|| unit(12).lock(true).one_hot(true)));
        if scheme.has(Setting::Columns) {
            units.extend([unit(7).columns(2), unit(12).columns(5)]);
        }
        if scheme.has(Setting::Pool) {
            units.extend([unit(6).pool(1), unit(6).pool(6)]);
        }
    }
    units.into_iter().map(UnitBuilder::build).collect()
}

/// Roughly the work of simulating one cycle.
fn weight(unit: &Unit) -> usize {
    let logic = unit.state_bits().max(unit.ways().pow(2)) * unit.access_ports();
    let registers = if unit.keeping() == Keeping::RegisterFile { unit.sets() } else { 1 };
    let others = unit.total_state_bits() - unit.state_bits() * unit.copies_of(&unit.parts()[0]);
    logic + others.min(FULL_WEIGHT * 4) + registers * (4 + unit.state_bits() / 32)
}

/// The cycles asked for, or as many as suit the unit's size and the simulator.
pub(super) fn cycles(unit: &Unit, settings: &Settings) -> Result<u64> {
    let Some(cycles) = settings.cycles else {
        let is_slow = settings.simulator != Simulator::Verilator;
        return Ok(suited_cycles(unit, if is_slow { ICARUS_SLOWDOWN } else { 1 }));
    };
    check_cycles(unit, cycles)?;
    let states = if unit.options().masked_write { 4 } else { 2 };
    let line_bytes =
        (unit.state_bits() * states + unit.ways() * (unit.access_ports() + 3)) / 4 + 16;
    let most = MAX_VECTOR_BYTES / line_bytes as u64;
    if cycles > most {
        refuse!(
            "--cycles {cycles} would need over 8 GiB of vectors for {}. \
             Give at most {most}, and run again with another --seed",
            unit.name()
        );
    }
    Ok(cycles)
}

pub(super) fn cross_check_cycles(unit: &Unit, simulator: Simulator) -> u64 {
    suited_cycles(unit, if simulator == Simulator::Icarus { CROSS_CHECK_SLOWDOWN } else { 1 })
}

fn suited_cycles(unit: &Unit, slowdown: usize) -> u64 {
    let affordable = FULL_CYCLES.min(FULL_CYCLES * FULL_WEIGHT / weight(unit));
    (affordable / slowdown).max(fewest_useful_cycles(unit)) as u64
}

/// Enough to visit every set and to evict every way, once.
pub(super) fn cycles_after_power_on(unit: &Unit) -> u64 {
    (settling_cycles(unit) + unit.sets() + 2 * unit.ways() + 32) as u64
}

/// Enough to visit every set and way, reset in mid-run, and visit every set again.
pub(super) fn fewest_useful_cycles(unit: &Unit) -> usize {
    3 * (settling_cycles(unit) + unit.sets()) + 10 * unit.ways() + 200
}

/// Refuses a run that would end before it had checked a victim.
pub(super) fn check_cycles(unit: &Unit, cycles: u64) -> Result<()> {
    let start_up = settling_cycles(unit) as u64 + 1;
    if cycles <= start_up {
        refuse!(
            "--cycles {cycles} ends before {} is out of reset. Give more than {start_up}",
            unit.name()
        );
    }
    Ok(())
}

/// The indices of the subjects in each build, the heaviest first.
pub(super) fn builds(subjects: &[Subject], settings: &Settings) -> Vec<Vec<usize>> {
    let weight = |index: usize| PROBE_WEIGHT + weight(&subjects[index].unit).min(BUILD_WEIGHT / 4);
    let mut order: Vec<usize> = (0..subjects.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(weight(index)));
    let total: usize = order.iter().map(|&index| weight(index)).sum();
    let count = match settings.simulator {
        _ if subjects.iter().any(|subject| subject.is_users) => subjects.len(),
        Simulator::Verilator => total.div_ceil(BUILD_WEIGHT).next_multiple_of(settings.jobs),
        Simulator::Icarus | Simulator::Ghdl => subjects.len(),
    };
    let mut builds = vec![(0, Vec::new()); count.min(subjects.len())];
    for index in order {
        let lightest = builds.iter_mut().min_by_key(|build| build.0).expect("there is a build");
        lightest.0 += weight(index);
        lightest.1.push(index);
    }
    builds.into_iter().map(|(_, members)| members).collect()
}
