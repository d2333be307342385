//! Plants one fault at a time in a unit's netlist, to show that `verify` and `prove` can fail.

use askama::Template;

use super::attempt::{Attempt, Effort};
use super::claim::Claim;
use super::design::Design;
use super::outcome::Outcome;
use crate::check::verify::{self, Depth, Settings, Subject};
use crate::check::yosys_text::{dialect_flag, yosys_text};
use crate::common::error::{Result, refuse};
use crate::common::jobs;
use crate::common::tool::{Limits, WorkFolder, YOSYS};
use crate::hardware::options::Language;
use crate::hardware::unit::Unit;

#[derive(Template)]
#[template(path = "testbenches/formal/netlist.ys")]
struct Script<'a> {
    name: &'a str,
    dialect: &'a str,
    state: &'a str,
}

/// What became of a mutant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    /// Both checks fail it.
    Caught,
    /// It is proved to keep the rules still, so no test at its ports could fail it.
    Equivalent,
    /// It has a counterexample, and simulation passes it.
    MissedByVerify,
    /// Simulation fails it, and the solver has no counterexample.
    MissedByProve,
    /// Simulation passes it, and the solver ran out of time.
    Undecided,
}

pub(crate) struct Mutant {
    /// The gate before and after.
    pub change: String,
    pub fate: Fate,
}

/// Judges `count` different mutants of `unit`, or all if it has fewer.
pub(crate) fn mutate(
    unit: &Unit,
    count: usize,
    effort: Effort,
    settings: &Settings,
) -> Result<Vec<Mutant>> {
    if unit.options().has_clock_gates() {
        refuse!(
            "--mutants changes a netlist with one clock. Give --low-power in place of the gates"
        );
    }
    let state = unit.signals().remove("set_state").unwrap_or_else(|| unit.spelling("victim"));
    let netlist = netlist(unit, &state, effort)?;
    // A netlist is Verilog, whatever it was made from.
    let unit = &unit.in_language(Language::Verilog);
    let mut faults: Vec<(&str, String)> = netlist
        .lines()
        .filter(|gate| !only_shows_state(gate, &state, &netlist))
        .flat_map(|gate| faults_of(gate).into_iter().map(move |fault| (gate, fault)))
        .collect();
    fastrand::Rng::with_seed(settings.seed).shuffle(&mut faults);
    faults.truncate(count);

    let planted = |(gate, fault): &(&str, String)| netlist.replacen(gate, fault, 1);
    let subjects: Vec<Subject> =
        faults.iter().map(|fault| Subject::new(unit, planted(fault), Depth::Ports)).collect();
    let simulated: Vec<_> = faults.iter().zip(verify::check_all(&subjects, settings)?).collect();

    let progress = jobs::progress(faults.len(), "proving mutants");
    let judged = jobs::run_all(&simulated, settings.jobs, |(fault, checked)| {
        let caught = matches!(checked.outcome, verify::Outcome::Mismatch(_));
        // The invariant can only help a mutant that may be right.
        let design = Design::plain(unit, planted(fault), !caught);
        let (claim, folder) = (Claim::new(unit), WorkFolder::temporary()?);
        let fate = match (caught, Attempt::new(&claim, effort, &folder).run(&design)?) {
            (true, Outcome::Failed(_)) => Fate::Caught,
            (true, _) => Fate::MissedByProve,
            (false, Outcome::Failed(_)) => Fate::MissedByVerify,
            (false, Outcome::Proved { .. }) => Fate::Equivalent,
            (false, _) => Fate::Undecided,
        };
        progress.inc(1);
        Ok(Mutant { change: format!("`{}` to `{}`", fault.0.trim(), fault.1.trim()), fate })
    })?;
    judged.into_iter().collect()
}

fn netlist(unit: &Unit, state: &str, effort: Effort) -> Result<String> {
    let folder = WorkFolder::temporary()?;
    folder.write("unit.v", yosys_text(unit, unit, &Limits::within(effort.time))?)?;
    folder.write(
        "netlist.ys",
        format!("{}\n", Script { name: unit.name(), dialect: dialect_flag(unit), state }),
    )?;
    YOSYS
        .run(&folder)?
        .args(["-q", "netlist.ys"])
        .limits(&Limits::within(effort.time))
        .succeed()?;
    folder.read("netlist.v")
}

/// Whether a gate drives a bit of `state` that nothing in the unit reads. The netlist keeps
/// such a gate for the invariant to look at, but it is not part of the circuit.
fn only_shows_state(line: &str, state: &str, netlist: &str) -> bool {
    let output =
        line.split_whitespace().nth(1).filter(|output| output.starts_with(&format!("{state}[")));
    output.is_some_and(|output| netlist.matches(output).count() == 1)
}

/// A gate's output stuck at 0, stuck at 1 or inverted, and the gate changed for another.
fn faults_of(line: &str) -> Vec<String> {
    let gate = line.strip_suffix(';').and_then(|line| line.split_once(" = "));
    let Some((output, value)) = gate.filter(|(_, value)| value.contains(['&', '|', '^', '?', '~']))
    else {
        return Vec::new();
    };
    let swaps = [(" & ", " | "), (" | ", " & "), (" ^ ", " | "), (" ? ", " == 1'b0 ? ")];
    let swapped = swaps
        .iter()
        .filter(|(from, _)| value.contains(from))
        .map(|(from, to)| value.replace(from, to));
    let values =
        ["1'b0".to_owned(), "1'b1".to_owned(), format!("~({value})")].into_iter().chain(swapped);
    values.map(|value| format!("{output} = {value};")).collect()
}
