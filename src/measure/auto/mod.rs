//! `--scheme auto`: the best exact scheme for a size, storage and target, from measured figures.

mod curve;
mod energy;
mod estimate;
mod frozen;
mod goal;
mod omissions;
mod table;

use crate::common::error::{Error, Result};
use crate::hardware::builder::UnitBuilder;
use crate::hardware::options::Target;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::{Options, Storage, Unit};
use estimate::Estimate;
pub(crate) use estimate::GATES_PER_RAM_BIT;
pub(crate) use goal::Goal;

/// So small a lead in area, or in period, is not worth any loss in the other.
const NEGLIGIBLE: f64 = 1.01;
/// The mapper's own noise.
const TIE: f64 = 1.05;

struct Candidate<'a> {
    unit: &'a Unit,
    estimate: Estimate,
}

/// The best exact scheme for `goal`, and a sentence or two that say why.
pub(crate) fn best_exact(ways: usize, options: &Options, goal: Goal) -> Result<(Scheme, String)> {
    let exact = Scheme::all().filter(|scheme| scheme.is_exact());
    let build = |scheme| UnitBuilder::new(scheme, ways, options.clone()).build();
    let units: Vec<Unit> = exact.filter_map(|scheme| build(scheme).ok()).collect();
    let ranked = ranked(&units, goal);
    let Some(best) = ranked.first() else {
        return Err(refusal(options, build));
    };
    let is_frozen = options.storage == Storage::None && options.target.is_none();
    let kept = if is_frozen { frozen::choose(&units, goal) } else { None };
    let scheme = kept.unwrap_or(best.unit).scheme();
    let reason = match kept {
        _ if ways == 1 => ": with one way, every scheme is the same circuit.".to_owned(),
        Some(kept) if scheme != best.unit.scheme() || smaller(kept, &ranked).is_some() => {
            why_kept(kept, &ranked)
        }
        _ => why_best(&ranked, goal),
    };
    let named = ranked.iter().filter(|it| ways > 1 && reason.contains(&it.figures()));
    let omissions = omissions::sentence(named.map(|it| (it.unit, &it.estimate)));
    Ok((scheme, format!("auto chose {scheme}{reason}{omissions}")))
}

/// The best first.
fn ranked(units: &[Unit], goal: Goal) -> Vec<Candidate<'_>> {
    let candidate = |unit| Some(Candidate { unit, estimate: Estimate::of(unit)? });
    let mut all: Vec<Candidate<'_>> = units.iter().filter_map(candidate).collect();
    let score = |goal: Goal, it: &Candidate<'_>| match goal {
        Goal::Energy => energy::of(it.unit).unwrap_or(f64::INFINITY),
        _ => goal.score(it.estimate.whole()),
    };
    all.sort_by(|a, b| score(goal, a).total_cmp(&score(goal, b)));
    // Energy moves with the traffic as well as the mapper, so a tie in it is wider.
    let margin = if goal == Goal::Energy { TIE } else { NEGLIGIBLE };
    let level = all.partition_point(|it| score(goal, it) <= score(goal, &all[0]) * margin);
    all[..level].sort_by(|a, b| score(Goal::Balanced, a).total_cmp(&score(Goal::Balanced, b)));
    all
}

/// Why no scheme can be built, in the words of the one that has the most of what was asked.
fn refusal(options: &Options, build: impl Fn(Scheme) -> Result<Unit>) -> Error {
    let lacks = |scheme: &Scheme| options.settings().filter(|&it| !scheme.has(it)).count();
    let mut exact: Vec<Scheme> = Scheme::all().filter(|scheme| scheme.is_exact()).collect();
    exact.reverse();
    exact.sort_by_key(lacks);
    let error = exact.into_iter().find_map(|scheme| build(scheme).err());
    error.expect("whatever builds, some scheme that was measured builds too")
}

fn why_best(ranked: &[Candidate<'_>], goal: Goal) -> String {
    let best = &ranked[0];
    let source = match best.unit.options().target.unwrap_or_default() {
        Target::Generic => "0.18 um cells",
        Target::Ice40 => "an iCE40",
        Target::Ecp5 => "an ECP5, with the periods of an iCE40",
        Target::Xilinx => "a Xilinx 7, with the periods of an iCE40",
    };
    let next = |it: &Candidate<'_>| {
        let ratio = || Some(energy::of(it.unit)? / energy::of(best.unit)?);
        let ratio = if goal == Goal::Energy { ratio() } else { None };
        let ratio = ratio.map(|ratio| format!(", with {ratio:.2} times the energy"));
        format!(" Next is {}, {}{}.", it.unit.scheme(), it.figures(), ratio.unwrap_or_default())
    };
    format!(
        " for {} at {} ways: {}, going by measurements on {source}.{}",
        goal.phrase(),
        best.unit.ways(),
        best.figures(),
        ranked.get(1).map(next).unwrap_or_default()
    )
}

/// The best for the goal among those that are clearly smaller than `kept`.
fn smaller<'a>(kept: &Unit, ranked: &'a [Candidate<'a>]) -> Option<&'a Candidate<'a>> {
    let limit = Estimate::of(kept).map_or(f64::INFINITY, |it| it.whole().area / TIE);
    ranked.iter().find(|it| it.estimate.whole().area < limit)
}

fn why_kept(kept: &Unit, ranked: &[Candidate<'_>]) -> String {
    let own = ranked.iter().find(|it| it.unit.scheme() == kept.scheme());
    let advice = smaller(kept, ranked).map(|it| {
        let scheme = it.unit.scheme();
        format!(" {scheme} would be smaller, {}: give --scheme {scheme}.", it.figures())
    });
    format!(
        "{}, as it always will with --storage none and no --target, since the width of `state` is \
         a port.{}",
        own.map(|it| format!(", {}", it.figures())).unwrap_or_default(),
        advice.unwrap_or_default()
    )
}

impl Candidate<'_> {
    fn figures(&self) -> String {
        let (logic, bits) = (self.estimate.logic, self.unit.state_bits());
        let area = match self.unit.options().target.unwrap_or_default() {
            Target::Generic => "gates",
            Target::Ice40 => "cells",
            Target::Ecp5 | Target::Xilinx => "LUTs",
        };
        let bits = format!("{bits} bit{}", if bits == 1 { "" } else { "s" });
        let state = match self.unit.storage() {
            Storage::Flops => String::new(),
            Storage::Ram | Storage::Macro => format!(" and {bits} of RAM a set"),
            Storage::None => format!(" and {bits} of state"),
        };
        format!("about {:.0} {area}{state} at {:.2} ns", logic.area, logic.period_ns)
    }
}
