//! The verdict on a user's module, which never rests on one tool's reading of its text.

use super::attempt::{Attempt, Effort};
use super::claim::Claim;
use super::design::Design;
use super::outcome::{Finding, Outcome};
use crate::check::rtl::{Reading, UserModule};
use crate::check::verify::{CrossCheck, cross_check};
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::WorkFolder;

const MISREAD: &str = "The rules hold as Yosys reads the text, so the two tools read it differently. \
    Look for a short sensitivity list, a race, a delay, or a register with no reset. `lrugen verify --simulator icarus` gives a waveform.";
const UNREAD: &str = "`lrugen doctor` says how to install Icarus. If only the text for simulation \
    is unreadable, -D SYNTHESIS may skip it.";
const UNPROVABLE: &str = "That text differs by an `ifdef or a translate_off from the text for \
    synthesis, which keeps the rules. Put the difference under `ifndef SYNTHESIS and give \
    -D SYNTHESIS to leave it out, or check it with `lrugen verify`";

/// Tries to prove `module`. With `is_edited_copy` the invariant of its scheme is tried first.
/// Verilog that cannot be modelled is an [`Error::Input`].
pub(crate) fn prove_users(
    module: &UserModule,
    is_edited_copy: bool,
    effort: Effort,
    folder: &WorkFolder,
) -> Result<Finding> {
    let (design, claim) =
        (Design::users(module, &module.verilog, is_edited_copy), Claim::of_users(module));
    let mut finding = Finding::new(&claim, Attempt::new(&design, &claim, effort, folder).run()?);
    match &finding.outcome {
        Outcome::Proved { .. } => {}
        Outcome::Failed(failure) if failure.rule == "victim_is_oldest" && !claim.any_start => {
            finding.remarks.extend(on_any_start(&design, &claim, effort)?);
            return Ok(finding);
        }
        _ => return Ok(finding),
    }
    let readings = module.simulators_readings()?;
    for Reading { reader, verilog } in &readings {
        let (design, folder) =
            (Design::users(module, verilog, is_edited_copy), WorkFolder::temporary()?);
        match Attempt::new(&design, &claim, effort, &folder).run() {
            Ok(Outcome::Proved { .. }) => {
                finding.remarks.push(format!("It is also proved as {reader} reads it."));
            }
            Ok(outcome) => {
                finding.outcome = outcome;
                finding.remarks = vec![format!(
                    "This is the text that {reader} reads. It differs by an `ifdef or a \
                     translate_off from the text for synthesis, which keeps the rules."
                )];
                return Ok(finding);
            }
            Err(Error::Input(why)) => refuse!("as {reader} reads it, {why}\n{UNPROVABLE}"),
            Err(other) => return Err(other),
        }
    }
    let simulated = cross_check(module, effort.time)?;
    if !matches!(simulated, CrossCheck::Failed { .. }) {
        let texts = readings.iter().map(|reading| &reading.verilog);
        texts.chain([&module.verilog]).try_for_each(|verilog| module.check_timing(verilog))?;
    }
    match simulated {
        CrossCheck::Agreed { .. } => {}
        CrossCheck::Failed { .. } => {
            finding.outcome = Outcome::Refuted(simulated.to_string());
            finding.remarks = vec![MISREAD.to_owned()];
        }
        CrossCheck::NotRun(_) => {
            let why = "the rules hold as Yosys reads it, but no simulator confirms that";
            finding.outcome = Outcome::Timeout(why.to_owned());
            finding.remarks.push(format!("It is {simulated}.\n{UNREAD}"));
        }
    }
    finding.cross_check = Some(simulated.to_string());
    Ok(finding)
}

/// Whether a unit that is not true LRU from our order after reset is so from its own.
fn on_any_start(design: &Design, claim: &Claim, effort: Effort) -> Result<Option<String>> {
    let (claim, folder) = (Claim { any_start: true, ..claim.clone() }, WorkFolder::temporary()?);
    let evidence = match Attempt::new(design, &claim, effort, &folder).run()? {
        Outcome::Proved { .. } => "It fails only for its order after reset".to_owned(),
        Outcome::Bounded(depth) => {
            format!("To depth {depth}, it fails only for its order after reset")
        }
        _ => return Ok(None),
    };
    Ok(Some(format!("{evidence}. If any order will do, add --any-start.")))
}
