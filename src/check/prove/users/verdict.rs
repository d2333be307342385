//! The verdict on a user's module, which never rests on one tool's reading of its text.

use std::collections::BTreeSet;
use std::time::Duration;

use super::agreement::agree;
use super::prover::{Hardware, Prover};
use super::shell::{Shell, claim_of};
use crate::check::prove::attempt::{Attempt, Effort};
use crate::check::prove::counterexample::Counterexample;
use crate::check::prove::design::Design;
use crate::check::prove::outcome::{Finding, Outcome};
use crate::check::rtl::netlist::{Cells, Doubt, Netlist, Outside, TICK};
use crate::check::rtl::{Reader, UserModule};
use crate::check::verify::{CrossCheck, Simulator, cross_check, replay};
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::{Limits, VERILATOR, WorkFolder};
use crate::hardware::unit::Keeping;

const MISREAD: &str = "The rules hold for the netlist, so the simulator reads the text differently. \
    Look for a delay or a `$finish`. `lrugen verify --simulator icarus` gives a waveform.";
const UNREAD: &str = "`lrugen doctor` says how to install Icarus. If only the text for simulation \
    is unreadable, -D SYNTHESIS may skip it.";
const OTHER_TEXT: &str = "That text differs by an `ifdef or a translate_off from what other tools \
    read. Put what is for simulation alone under `ifndef SYNTHESIS, and give -D SYNTHESIS";
const FROM_VHDL: &str = "The proof is of the hardware that GHDL synthesises from the VHDL.";
/// For the proof that only decides whether to suggest `--any-start`.
const TIME_FOR_ADVICE: Duration = Duration::from_secs(60);

/// The hardware that some kinds of tool see.
struct Candidate {
    reader: &'static str,
    hardware: Hardware,
    /// With the text that they read, for a simulator.
    module: UserModule,
}

struct Case<'a> {
    module: &'a UserModule,
    shell: &'a Shell<'a>,
    effort: Effort,
    folder: &'a WorkFolder,
    remarks: Vec<String>,
}

/// Tries to prove `module`. With `is_edited_copy` the invariant of its scheme is tried first.
/// Verilog outside the subset is an [`Error::Input`].
pub(crate) fn prove_users(
    module: &UserModule,
    is_edited_copy: bool,
    effort: Effort,
    folder: &WorkFolder,
) -> Result<Finding> {
    let decide = || {
        let limits = &Limits::within(effort.time);
        let (candidates, provisos) = if VERILATOR.require().is_ok() {
            candidates(module, limits)?
        } else {
            Default::default()
        };
        let shell = &Shell::new(module, module.any_start, folder, limits)?;
        let mut case = Case { module, shell, effort, folder, remarks: Vec::new() };
        let outcome = case.decide(&candidates, is_edited_copy)?;
        if matches!(outcome, Outcome::Proved { .. }) {
            case.remarks.extend(provisos);
        }
        Ok((outcome, case.remarks))
    };
    let (outcome, remarks) = match decide() {
        Err(Error::Timeout(_)) => {
            (Outcome::Timeout("the model was not yet built".into()), Vec::new())
        }
        decided => decided?,
    };
    let mut finding =
        Finding { remarks, ..Finding::new(&claim_of(module, module.any_start), outcome) };
    if matches!(finding.outcome, Outcome::Proved { .. }) {
        finding.remarks.extend(module.is_from_vhdl.then(|| FROM_VHDL.to_owned()));
        confirm_proof(module, effort, &mut finding)?;
    }
    Ok(finding)
}

/// One for each reading that gives other hardware than those before it, and sentences on what a
/// proof of them takes on trust.
fn candidates(module: &UserModule, limits: &Limits) -> Result<(Vec<Candidate>, BTreeSet<String>)> {
    let (unit, readings) = (&module.unit, module.readings(limits)?);
    let (mut candidates, mut provisos) = (Vec::<Candidate>::new(), BTreeSet::new());
    for reading in &readings {
        let refusal = |why: String| match readings.len() {
            1 => Error::Input(why),
            _ if candidates.is_empty() && reading.parsed.is_ok() => Error::Input(why),
            _ => Error::Input(format!("as {} reads it, {why}\n{OTHER_TEXT}", reading.reader)),
        };
        let parsed = reading.parsed.as_ref().map_err(|complaint| refusal(complaint.clone()))?;
        let netlist = |followed| {
            Netlist::of(parsed, "clk", followed, limits).map_err(|it| refusal(module.locate(&it)))
        };
        let trusted = parsed.provisos().map_err(|it| refusal(module.locate(&it)))?;
        provisos.extend(trusted.iter().map(|it| format!("{}.", module.locate(it))));
        let hardware = Hardware::new(unit, netlist)?;
        if !candidates.iter().any(|other| other.hardware.largest().is_identical(hardware.largest()))
        {
            let module = if readings.len() > 1 { module.as_read(reading) } else { module.clone() };
            candidates.push(Candidate { reader: reading.reader, hardware, module });
        }
    }
    Ok((candidates, provisos))
}

impl Case<'_> {
    fn limits(&self) -> Limits {
        Limits::within(self.effort.time)
    }

    fn prover(&self) -> Prover<'_> {
        Prover::new(self.shell, self.effort, self.folder)
    }

    fn decide(&mut self, candidates: &[Candidate], is_edited_copy: bool) -> Result<Outcome> {
        let in_yosys = self.module.read_again(Reader::Yosys, &self.limits())?;
        // Every scheme's invariant speaks of a wire of this name.
        let is_like_generated =
            is_edited_copy && !self.module.any_start && self.module.verilog.contains("state_d");
        let by_invariant = match in_yosys.as_ref().ok().filter(|_| is_like_generated) {
            Some(module) => Attempt::new(&self.shell.claim, self.effort, self.folder)
                .by_invariant(&Design::users(module, true))?,
            None => None,
        };
        let mut proved = by_invariant.filter(|outcome| matches!(outcome, Outcome::Proved { .. }));
        let is_synthesis_proved = proved.is_some();
        let synthesis = match &in_yosys {
            Ok(module) => module.cells(&self.limits())?,
            Err(complaint) => Err(complaint.clone()),
        };

        for (at, candidate) in candidates.iter().enumerate() {
            let follows_from_synthesis = is_synthesis_proved
                && synthesis
                    .as_ref()
                    .map_or(Ok(false), |it| self.agrees(&candidate.hardware, it))?
                && self.prover().is_never_unknown(&candidate.hardware)?;
            if !follows_from_synthesis {
                match self.prover().decide(&candidate.hardware)? {
                    outcome @ Outcome::Proved { .. } => proved = proved.or(Some(outcome)),
                    outcome => {
                        if candidates.len() > 1 {
                            self.remarks = vec![format!(
                                "This is the text that {} reads. An `ifdef or a translate_off gives \
                                 other tools other hardware.",
                                candidate.reader
                            )];
                        }
                        return self.replayed(outcome, candidate);
                    }
                }
            }
            self.remarks.extend(
                (at > 0).then(|| format!("It is also proved as {} reads it.", candidate.reader)),
            );
        }

        let last = candidates.last();
        let is_same = |cells| last.map_or(Ok(false), |it| self.agrees(&it.hardware, cells));
        if let Err(complaint) = &synthesis {
            let complaint = complaint.lines().next().unwrap_or_default();
            if last.is_none() || self.module.has_case_pragmas() {
                refuse!("only Yosys can say what synthesis makes of it, and it says: {complaint}");
            }
            self.remarks.push(format!("The netlist is from Verilator's front end alone, as Yosys cannot read the text ({complaint})."));
        } else if let Ok(cells) = &synthesis
            && !is_synthesis_proved
            && !is_same(cells)?
        {
            let netlist = |followed| match cells.netlist(followed) {
                Ok(synthesised) => Ok(synthesised.netlist),
                Err(why) => refuse!("as Yosys reads it, {why}"),
            };
            let hardware = Hardware::new(&self.module.unit, netlist)?;
            let outcome = self.prover().decide(&hardware)?;
            if !matches!(outcome, Outcome::Proved { .. }) {
                self.remarks = Vec::from_iter(last.map(|_| {
                    "This is the hardware that Yosys builds. The rules hold as a simulator runs the \
                     text, so look for what only synthesis heeds or misreads, such as a pragma, a \
                     loop that assigns its counter, or a mix of signs."
                        .to_owned()
                }));
                return self.replayed(
                    outcome,
                    &Candidate { reader: "Yosys", hardware, module: self.module.clone() },
                );
            }
            proved = proved.or(Some(outcome));
        }
        Ok(proved.filter(|_| last.is_some()).unwrap_or_else(|| {
            self.remarks.extend(VERILATOR.require().err().map(|why| format!("{why}.")));
            Outcome::Timeout("the rules hold as Yosys reads it, but only Verilator can show that simulators agree".into())
        }))
    }

    /// A counterexample stands only if a simulator shows it too.
    fn replayed(&mut self, outcome: Outcome, candidate: &Candidate) -> Result<Outcome> {
        let Outcome::Failed(failure) = outcome else { return Ok(outcome) };
        let doubt = blame(candidate.hardware.largest(), &failure);
        let place = doubt.map(|it| self.module.locate(&Outside { line: it.line, why: it.why() }));
        let is_fault_of_text = doubt.is_some_and(|doubt| !doubt.is_free_in_hardware());
        let (mut unconfirmed, mut unable) = (Vec::new(), Vec::new());
        for simulator in [Simulator::Icarus, Simulator::Verilator] {
            // Verilator's values at power-up may show what a simulator with X passes over.
            if !unconfirmed.is_empty() && (doubt.is_none() || is_fault_of_text) {
                break;
            }
            let (any_start, time) = (self.module.any_start, self.effort.time);
            match replay(&candidate.module, simulator, &failure.inputs(), time, |seen| {
                failure.is_shown_by(seen, any_start)
            })? {
                Ok(true) => {
                    self.remarks.push(format!("A replay in {simulator} shows it too."));
                    self.remarks
                        .extend(place.map(|place| format!("An output is X there. {place}.")));
                    if doubt.is_none() {
                        self.advise_any_start(&failure, &candidate.hardware)?;
                    }
                    return Ok(Outcome::Failed(failure));
                }
                Ok(false) => unconfirmed.push(simulator.to_string()),
                Err(why) => unable.push(why),
            }
        }
        if let Some(place) = place.as_ref().filter(|_| is_fault_of_text) {
            refuse!("{place}");
        }
        self.remarks
            .extend(place.map(|place| format!("An output may have any value there. {place}.")));
        let why = match unconfirmed.is_empty() {
            true => format!("no simulator could replay it ({})", unable.join("; ")),
            false => format!(
                "the tools disagree: a replay in {} does not show it",
                unconfirmed.join(" or ")
            ),
        };
        Ok(Outcome::Disputed(failure, why))
    }

    /// Whether a unit that fails from our state after reset keeps the rules from its own.
    fn advise_any_start(&mut self, failure: &Counterexample, hardware: &Hardware) -> Result<()> {
        let is_tree = self.module.unit.scheme().name() == "tree-plru";
        let may_help =
            failure.rule == if is_tree { "victim_follows_its_scheme" } else { "victim_is_oldest" };
        if self.module.any_start || !may_help {
            return Ok(());
        }
        let (folder, time) = (WorkFolder::temporary()?, self.effort.time.min(TIME_FOR_ADVICE));
        let shell = Shell::new(self.module, true, &folder, &self.limits())?;
        let evidence =
            match Prover::new(&shell, Effort { time, ..self.effort }, &folder).decide(hardware)? {
                Outcome::Proved { .. } => "It fails only for its order after reset".to_owned(),
                Outcome::Bounded(depth) => {
                    format!("To depth {depth}, it fails only for its order after reset")
                }
                _ => return Ok(()),
            };
        self.remarks.push(format!("{evidence}. If any order will do, add --any-start."));
        Ok(())
    }
}

impl Case<'_> {
    /// Whether `synthesis` is the same hardware. One set of a RAM will do, if no output of that is X.
    fn agrees(&self, hardware: &Hardware, synthesis: &Cells) -> Result<bool> {
        let agrees = |ours: &Netlist, followed| match synthesis.netlist(followed) {
            Ok(theirs) => {
                agree(ours, &theirs, &self.shell.claim, &Limits::within(self.effort.time / 3))
            }
            Err(_) => Ok(false),
        };
        let unit = &self.module.unit;
        if let Some(ours) = hardware.followed.as_ref().filter(|_| unit.keeping() == Keeping::Ram)
            && agrees(ours, Some(unit.sets()))?
            && self
                .prover()
                .is_never_unknown(&Hardware { whole: None, followed: Some(ours.clone()) })?
        {
            return Ok(true);
        }
        hardware.whole.as_ref().map_or(Ok(false), |ours| agrees(ours, None))
    }
}

/// Why an output is X as the rule breaks, if one is.
fn blame<'n>(netlist: &'n Netlist, failure: &Counterexample) -> Option<&'n Doubt> {
    let cycles = failure.inputs();
    let input = |cycle: usize, name: &str, bit: usize| match cycles[cycle]
        .get(name.trim_matches(['(', ')']))
    {
        Some(bits) => bits.bit(bit),
        None => name == TICK || name == "hit",
    };
    failure.outputs().iter().find_map(|output| netlist.blame(output, cycles.len(), input))
}

/// A simulation of the text itself checks the front ends.
fn confirm_proof(module: &UserModule, effort: Effort, finding: &mut Finding) -> Result<()> {
    let simulated = cross_check(module, effort.time)?;
    match simulated {
        CrossCheck::Agreed { .. } => {}
        CrossCheck::Failed { .. } => {
            finding.outcome = Outcome::Refuted(simulated.to_string());
            finding.remarks = vec![MISREAD.to_owned()];
        }
        CrossCheck::NotRun(_) => {
            let why = "the rules hold for the netlist, but no simulator confirms that";
            finding.outcome = Outcome::Timeout(why.to_owned());
            finding.remarks.push(format!("It is {simulated}.\n{UNREAD}"));
        }
    }
    finding.cross_check = Some(simulated.to_string());
    Ok(())
}
