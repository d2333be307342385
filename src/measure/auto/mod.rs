//! `--scheme auto`: the best exact scheme for a size and storage, from measured figures.

use serde::Deserialize;

use crate::common::error::Result;
use crate::hardware::builder::UnitBuilder;
use crate::hardware::scheme::{Scheme, Setting};
use crate::hardware::unit::{Options, Storage, Unit};

/// Made by `benchmarks/measure_schemes.py`, on the OSU 0.18 um cells.
const MEASURED: &str = include_str!("measured.csv");

/// In that library a flip-flop is four gates, and a two-way multiplexer is two.
const GATES_PER_FLOP: f64 = 4.0;
const GATES_PER_SELECTED_FLOP: f64 = GATES_PER_FLOP + 2.0 * 2.0;
/// Assumed, since the library has no RAM: a six-transistor cell against a four-transistor gate.
pub(crate) const GATES_PER_RAM_BIT: f64 = 1.5;
/// Assumed for state that is kept outside the unit.
const SETS_OUTSIDE: f64 = 256.0;

/// What `--scheme auto` looks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Goal {
    /// Fewest gates
    Area,
    /// Shortest clock period
    Speed,
    /// Least product of gates and period
    #[default]
    Balanced,
}

/// How a scheme was set up when it was measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Use {
    /// One set in flip-flops, with `hit` tied high.
    Hits,
    /// One set in flip-flops.
    Misses,
    /// The same, with `--lock`.
    Lock,
    /// `--storage none`.
    Logic,
}

#[derive(Deserialize)]
struct Measurement {
    r#use: Use,
    scheme: String,
    ways: f64,
    gates: f64,
    period_ns: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Cost {
    gates: f64,
    period_ns: f64,
}

impl Goal {
    fn score(self, cost: Cost) -> f64 {
        match self {
            Self::Area => cost.gates,
            Self::Speed => cost.period_ns,
            Self::Balanced => cost.gates * cost.period_ns,
        }
    }

    fn phrase(self) -> &'static str {
        match self {
            Self::Area => "the fewest gates",
            Self::Speed => "the shortest period",
            Self::Balanced => "the least gates x ns",
        }
    }
}

/// The best exact scheme for `goal`, and a sentence that says why.
pub(crate) fn best_exact(ways: usize, options: &Options, goal: Goal) -> Result<(Scheme, String)> {
    let able = |scheme: &Scheme| scheme.is_exact() && (!options.lock || scheme.has(Setting::Lock));
    let built: Vec<Result<Unit>> = Scheme::all()
        .filter(able)
        .map(|scheme| UnitBuilder::new(scheme, ways, options.clone()).build())
        .collect();
    let table = measurements();
    let mut ranked: Vec<(Scheme, Cost)> = built
        .iter()
        .flatten()
        .filter_map(|unit| Some((unit.scheme(), estimate(&table, unit)?)))
        .collect();
    ranked.sort_by(|a, b| goal.score(a.1).total_cmp(&goal.score(b.1)));
    let Some(&(best, cost)) = ranked.first() else {
        return Err(built
            .into_iter()
            .filter_map(Result::err)
            .next_back()
            .expect("every exact scheme is measured"));
    };
    if ways == 1 {
        return Ok((
            best,
            format!("auto chose {best}: with one way, every scheme is the same circuit."),
        ));
    }
    let figures = |cost: Cost| format!("about {:.0} gates at {:.2} ns", cost.gates, cost.period_ns);
    let runner_up = ranked
        .get(1)
        .map_or(String::new(), |&(next, cost)| format!(" Next is {next}, {}.", figures(cost)));
    let reason = format!(
        "auto chose {best} for {} at {ways} ways: {}, going by measurements on 0.18 um cells.{runner_up}",
        goal.phrase(),
        figures(cost)
    );
    Ok((best, reason))
}

fn measurements() -> Vec<Measurement> {
    let rows = csv::Reader::from_reader(MEASURED.as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().expect("measured.csv is well formed")
}

/// The cost of the whole unit, with its storage.
fn estimate(table: &[Measurement], unit: &Unit) -> Option<Cost> {
    let measured = |used| interpolate(table, used, unit.scheme(), unit.ways() as f64);
    let (bits, sets) = (unit.state_bits() as f64, unit.sets() as f64);
    if unit.is_free_running() && !unit.options().lock {
        // Some caches log a fill as a miss, and others as a hit on the way that they filled.
        let (hits, misses) = (measured(Use::Hits)?, measured(Use::Misses)?);
        return Some(Cost {
            gates: hits.gates.midpoint(misses.gates),
            period_ns: hits.period_ns.midpoint(misses.period_ns),
        });
    }
    let logic = match unit.options().lock {
        true => measured(Use::Lock)
            .map(|cost| Cost { gates: cost.gates - bits * GATES_PER_FLOP, ..cost })?,
        false => measured(Use::Logic)?,
    };
    let gates_per_bit = match (unit.storage(), unit.options().sets) {
        (Storage::Flops, None) => GATES_PER_FLOP,
        (Storage::Flops, Some(_)) => sets * GATES_PER_SELECTED_FLOP,
        (Storage::Ram, _) => sets * GATES_PER_RAM_BIT + GATES_PER_SELECTED_FLOP,
        (Storage::None, _) => SETS_OUTSIDE * GATES_PER_RAM_BIT,
    };
    let ports = unit.access_ports() as f64;
    Some(Cost {
        gates: logic.gates * ports + bits * gates_per_bit,
        period_ns: logic.period_ns * ports,
    })
}

/// Follows the straight line, on logarithmic axes, through the two nearest measured sizes.
fn interpolate(table: &[Measurement], used: Use, scheme: Scheme, ways: f64) -> Option<Cost> {
    let series: Vec<&Measurement> =
        table.iter().filter(|row| row.r#use == used && row.scheme == scheme.name()).collect();
    let pair =
        series.windows(2).find(|pair| ways <= pair[1].ways).or(series.windows(2).next_back())?;
    let (low, high) = (pair[0], pair[1]);
    let along = (ways / low.ways).ln() / (high.ways / low.ways).ln();
    // Past the last size, a figure that happened to dip does not go on falling.
    let between = |low: f64, high: f64| {
        if along > 1.0 && high < low { high } else { low * (high / low).powf(along) }
    };
    Some(Cost {
        gates: between(low.gates, high.gates),
        period_ns: between(low.period_ns, high.period_ns),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_exact_scheme_is_measured_in_every_use_that_it_has() {
        let table = measurements();
        for scheme in Scheme::all().filter(|scheme| scheme.is_exact()) {
            for used in [Use::Hits, Use::Misses, Use::Logic, Use::Lock] {
                let expected = used != Use::Lock || scheme.has(Setting::Lock);
                assert_eq!(
                    interpolate(&table, used, scheme, 8.0).is_some(),
                    expected,
                    "{scheme} {used:?}"
                );
            }
        }
    }

    #[test]
    fn a_square_law_is_followed_between_and_past_the_measured_sizes() {
        let row = |ways: f64| Measurement {
            r#use: Use::Hits,
            scheme: "stack".into(),
            ways,
            gates: ways * ways,
            period_ns: 1.0,
        };
        for ways in [4.0, 6.0, 32.0] {
            let cost =
                interpolate(&[row(4.0), row(8.0)], Use::Hits, "stack".parse().unwrap(), ways);
            assert!((cost.unwrap().gates - ways * ways).abs() < 1e-6);
        }
    }
}
