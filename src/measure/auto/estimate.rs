//! The cost of a whole unit, with its storage and options, from the nearest that were measured.

use super::curve::{nearest_pair, power_law};
use super::goal::Cost;
use super::table::{Setup, by_sets, factors};
use crate::hardware::options::{RamStyle, Target};
use crate::hardware::unit::{Keeping, Unit};

/// Assumed, since the library has no RAM: a six-transistor cell against a four-transistor gate.
pub(crate) const GATES_PER_RAM_BIT: f64 = 1.5;
/// Assumed for state that is kept outside the unit.
const SETS_OUTSIDE: usize = 256;
/// An iCE40 HX8K has this many for each block.
const LUTS_PER_RAM_BLOCK: f64 = 240.0;
/// The power that the period follows from 8 to 64 sets. Past those it is the read that grows,
/// and that is the same for every scheme.
const PERIOD_GROWTH_WITH_SETS: f64 = 0.08;

/// On the 0.18 um cells, the gates that an asynchronous reset adds to a flip-flop.
const ASYNC_RESET: f64 = 3.3;
/// Those that `--decoupled` adds to each bit of many sets, for a second read.
const SECOND_READ: f64 = 2.0;
/// And for the read and the write of each port past the first.
const FURTHER_PORT: f64 = 5.0;
/// The gates for each bit of a RAM's address: in all, and of those to clear it or for a second read.
const ADDRESS_BIT: f64 = 22.0;
const ADDRESS_BIT_USE: f64 = 8.0;
pub(super) const MEASURED_RAM_SETS: usize = 256;

/// The depths and widths that a block of RAM can take.
const ICE40_BLOCK: &[(usize, usize)] = &[(256, 16), (512, 8), (1024, 4), (2048, 2)];
const LARGE_BLOCK: &[(usize, usize)] =
    &[(512, 36), (1024, 18), (2048, 9), (4096, 4), (8192, 2), (16384, 1)];

pub(super) struct Estimate {
    /// What synthesis would report.
    pub logic: Cost,
    /// The area of any RAM, at the prices above.
    pub ram: f64,
    /// The area of one plain set.
    pub one_set: f64,
    /// The flags that were priced on that alone, and the area that each added.
    pub priced_alone: Vec<(&'static str, f64)>,
}

impl Estimate {
    /// `None` for a scheme that is too far behind to have been measured so.
    pub fn of(unit: &Unit) -> Option<Self> {
        let options = unit.options();
        let target = options.target.unwrap_or_default();
        let only = |setup| Some(by_sets(unit, target, setup).first()?.1);
        let one_set = only(Setup::Flops)?;
        let (mut logic, ram) = match unit.keeping() {
            Keeping::Register => (one_set, 0.0),
            Keeping::RegisterFile => (in_flops(unit, target)?, 0.0),
            Keeping::Ram
                if (target, options.ram_style) == (Target::Ice40, RamStyle::Distributed) =>
            {
                (in_flops(unit, target)?, 0.0)
            }
            Keeping::Ram => (only(Setup::Ram)?, ram_area(unit, target, unit.sets())),
            // An FPGA's flip-flops come with its look-up tables, so one set costs what its logic does.
            Keeping::Outside => (
                if target == Target::Generic { only(Setup::None)? } else { one_set },
                ram_area(unit, target, SETS_OUTSIDE),
            ),
        };

        if unit.keeping() != Keeping::Outside {
            // Far past the measured sizes, storage would hide how fast the logic grows.
            logic.area = logic.area.max(one_set.area);
        }

        // An option adds the same to any number of sets, and the same share on any target.
        let mut priced_alone = Vec::new();
        for (flag, setup, times) in [
            ("one-hot", Setup::OneHot, usize::from(options.one_hot)),
            ("lock", Setup::Lock, usize::from(options.lock)),
            ("empty-first", Setup::EmptyFirst, usize::from(options.empty_first)),
            ("ports", Setup::TwoPorts, unit.access_ports() - 1),
        ] {
            if times > 0 {
                let factor = factors(unit, setup)?;
                let share = |factor: f64| times as f64 * (factor - 1.0);
                logic.area += one_set.area * share(factor.area);
                logic.period_ns += one_set.period_ns * share(factor.period_ns);
                priced_alone.push((flag, one_set.area * share(factor.area)));
            }
        }
        if target == Target::Generic {
            logic.area += for_each_flop(unit) + for_each_address_bit(unit);
        }
        Some(Self { logic, ram, one_set: one_set.area, priced_alone })
    }

    pub fn whole(&self) -> Cost {
        Cost { area: self.logic.area + self.ram, ..self.logic }
    }
}

/// The gates of the options that add to every stored bit.
fn for_each_flop(unit: &Unit) -> f64 {
    let (options, stored) = (unit.options(), unit.total_state_bits() as f64);
    let reset_flops = match unit.keeping() {
        _ if unit.is_lazy() || !options.reset.is_async() => 0.0,
        Keeping::Register | Keeping::RegisterFile => stored,
        Keeping::Ram => unit.set_bits() as f64,
        Keeping::Outside => 0.0,
    };
    let ports = match unit.access_ports() {
        _ if !options.decoupled || unit.keeping() != Keeping::RegisterFile => 0.0,
        1 => SECOND_READ,
        ports => FURTHER_PORT * (ports - 1) as f64,
    };
    reset_flops * ASYNC_RESET + stored * ports
}

/// What a RAM's depth and options add to the logic that was measured, or take from it.
fn for_each_address_bit(unit: &Unit) -> f64 {
    if unit.keeping() != Keeping::Ram {
        return 0.0;
    }
    let uses = f64::from(unit.options().decoupled) - f64::from(unit.is_lazy());
    (ADDRESS_BIT + uses * ADDRESS_BIT_USE) * unit.set_bits() as f64
        - ADDRESS_BIT * f64::from(MEASURED_RAM_SETS.ilog2())
}

/// Each further set adds the same area.
fn in_flops(unit: &Unit, target: Target) -> Option<Cost> {
    let (measured, sets) = (by_sets(unit, target, Setup::Flops), unit.sets() as f64);
    let [&(from, low), &(to, high)] = nearest_pair(&measured, sets)?;
    let area = low.area + (high.area - low.area).max(0.0) * (sets - from) / (to - from);
    let period_ns = match sets > to {
        true => high.period_ns * (sets / to).powf(PERIOD_GROWTH_WITH_SETS),
        false => power_law(&[(from, low.period_ns), (to, high.period_ns)], sets)?,
    };
    Some(Cost { area, period_ns })
}

fn ram_area(unit: &Unit, target: Target, sets: usize) -> f64 {
    let width = unit.state_bits();
    let fewest = |shapes: &[(usize, usize)]| {
        let blocks = shapes.iter().map(|&(deep, wide)| sets.div_ceil(deep) * width.div_ceil(wide));
        blocks.min().unwrap_or(0) as f64
    };
    match (target, unit.options().ram_style) {
        (Target::Generic, _) => (sets * width) as f64 * GATES_PER_RAM_BIT,
        (Target::Ice40, _) => fewest(ICE40_BLOCK) * LUTS_PER_RAM_BLOCK,
        (Target::Ecp5, RamStyle::Distributed) => fewest(&[(16, 4)]) * 6.0,
        (Target::Xilinx, RamStyle::Distributed) => fewest(&[(32, 6), (64, 3)]) * 4.0,
        (Target::Ecp5 | Target::Xilinx, _) => fewest(LARGE_BLOCK) * LUTS_PER_RAM_BLOCK,
    }
}
