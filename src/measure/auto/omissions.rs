//! What an estimate leaves out, if that could put its area more than 15% wrong.

use super::estimate::{Estimate, MEASURED_RAM_SETS};
use super::table::{Setup, measured_ways};
use crate::hardware::options::Target;
use crate::hardware::unit::{Keeping, Storage, Unit};

/// What is left of the 15% after the mapper's usual noise.
const MARGIN: f64 = 0.1;
/// How wrong each part can be, as a share of one set's area or of the option's own.
const BETWEEN_SIZES: f64 = 0.3;
const ANY_MIX: f64 = 0.15;
const OF_AN_OPTION: f64 = 0.6;
/// In gates or look-up tables: what the mapper gains or loses by luck.
const LUCK: f64 = 20.0;

/// Any flag that is in none of these lists is reported as left out.
const FREE: [&str; 8] =
    ["name", "timescale", "parameters", "language", "port", "port-style", "header", "target"];
const PRICED: [&str; 7] =
    ["sets", "storage", "ram-style", "one-hot", "lock", "empty-first", "ports"];
const PRICED_ON_CELLS: [&str; 3] = ["reset", "decoupled", "lazy-reset"];

/// It starts with a space, and is empty if nothing much is left out of any estimate.
pub(super) fn sentence<'a>(estimates: impl Iterator<Item = (&'a Unit, &'a Estimate)>) -> String {
    let mut all = Vec::new();
    for omission in estimates.flat_map(|(unit, estimate)| omissions(unit, estimate)) {
        if !all.contains(&omission) {
            all.push(omission);
        }
    }
    match all.is_empty() {
        true => String::new(),
        false => format!(
            " These figures leave out {}: `lrugen synth` measures the unit.",
            all.join(", and ")
        ),
    }
}

fn omissions(unit: &Unit, estimate: &Estimate) -> Vec<String> {
    let target = unit.options().target.unwrap_or_default();
    let is_priced = |flag: &str| {
        FREE.contains(&flag)
            || PRICED.contains(&flag)
            || (target == Target::Generic && PRICED_ON_CELLS.contains(&flag))
    };
    let flags = unit.options().flags();
    let unpriced = flags.iter().map(|flag| flag.name.as_str()).filter(|flag| !is_priced(flag));
    let mut omissions = Vec::from_iter(listed(unpriced));

    let doubts = [size_doubt(unit, target, estimate), option_doubt(unit, target, estimate)];
    let doubt: f64 = doubts.iter().flatten().map(|doubt| doubt.0).sum();
    if doubt + LUCK > MARGIN * estimate.logic.area {
        omissions.extend(doubts.into_iter().flatten().map(|doubt| doubt.1));
    }
    omissions
}

/// The area by which a size that was not measured can be wrong, and that in words.
fn size_doubt(unit: &Unit, target: Target, estimate: &Estimate) -> Option<(f64, String)> {
    let setup = match unit.keeping() {
        Keeping::Register | Keeping::RegisterFile => Setup::Flops,
        Keeping::Ram => Setup::Ram,
        Keeping::Outside => Setup::None,
    };
    let (ways, area) = (unit.ways(), estimate.logic.area);
    let measured = measured_ways(unit, target, setup);
    let is_on_cells = target == Target::Generic;
    let is_the_measured_ram = (unit.storage(), unit.sets()) == (Storage::Ram, MEASURED_RAM_SETS);
    let doubt = match unit.keeping() {
        _ if !(measured.first()..=measured.last()).contains(&Some(&ways)) => area,
        Keeping::RegisterFile if !is_on_cells => area,
        Keeping::RegisterFile => BETWEEN_SIZES * estimate.one_set,
        Keeping::Ram if !is_on_cells && !is_the_measured_ram => area,
        Keeping::Ram if measured.contains(&ways) && !is_the_measured_ram => 0.0,
        _ if measured.contains(&ways) => return None,
        _ => BETWEEN_SIZES * area,
    };
    Some((doubt, "what is peculiar to this shape, which was not measured".to_owned()))
}

/// The same for options, each of which was measured alone, on one set of cells.
fn option_doubt(unit: &Unit, target: Target, estimate: &Estimate) -> Option<(f64, String)> {
    let options = unit.options();
    let mut priced = estimate.priced_alone.clone();
    let in_every_set = unit.keeping() == Keeping::RegisterFile && unit.access_ports() > 1;
    let area = if in_every_set { estimate.logic.area } else { 0.0 };
    priced.extend(options.decoupled.then_some(("decoupled", area)));
    let doubt = match target {
        Target::Generic => {
            let each =
                |(_, area): &(_, f64)| OF_AN_OPTION * area.abs() + ANY_MIX * estimate.one_set;
            priced.iter().map(each).sum()
        }
        _ => estimate.logic.area,
    };
    let flags = listed(priced.iter().map(|(flag, _)| *flag))?;
    Some((doubt, format!("the logic that {flags} may share with the rest")))
}

fn listed<'a>(flags: impl Iterator<Item = &'a str>) -> Option<String> {
    flags.map(|flag| format!("--{flag}")).reduce(|list, flag| format!("{list} {flag}"))
}
