//! The clock period and critical path of a mapped netlist, from OpenSTA.

use askama::Template;

use super::design::Design;
use super::job::{Step, unreadable};
use super::measurement::Timing;
use super::names::register_name;
use crate::common::error::{Error, Result};
use crate::common::tool::{Limits, OPENSTA, WorkFolder};

/// Any period serves, since the slack is taken from it.
const CLOCK_NS: f64 = 1000.0;

pub(super) const STEP: Step = Step(OPENSTA, &["-no_splash", "-no_init", "-exit", "timing.tcl"]);

#[derive(Template)]
#[template(path = "synth/timing.tcl")]
struct Script<'a> {
    design: &'a Design,
}

pub(super) fn script(design: &Design) -> String {
    Script { design }.to_string()
}

pub(super) fn time(folder: &WorkFolder, limits: &Limits) -> Result<Timing> {
    let finished = STEP.run(folder, limits)?.require_success()?;
    // OpenSTA exits with 0 after an error in a script.
    if finished.log.lines().any(|line| line.starts_with("Error")) {
        return Err(Error::Tool(format!("sta failed:\n{}", finished.complaint())));
    }
    let (period_ns, from, to) =
        read_report(&finished.log).ok_or_else(|| unreadable("a clock period", "sta.log"))?;
    let (names, registers) = (folder.read("names.txt")?, folder.read("registers.txt")?);
    let name =
        |instance: &str| register_name(&names, &registers, instance).unwrap_or(instance.to_owned());
    Ok(Timing::new(period_ns, name(from), name(to)))
}

/// The period, and the instances at the two ends of the path.
fn read_report(log: &str) -> Option<(f64, &str, &str)> {
    let after = |label| log.split_once(label)?.1.split_whitespace().next();
    let slack = log.lines().find(|line| line.contains("slack ("))?.split_whitespace().next()?;
    let period_ns = Some(CLOCK_NS - slack.parse::<f64>().ok()?).filter(|period| *period > 0.0)?;
    Some((period_ns, after("Startpoint:")?, after("Endpoint:")?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_report_gives_a_period() {
        let report = |slack| format!("Startpoint: a (x)\nEndpoint: b\n  {slack}   slack (MET)\n");
        assert_eq!(read_report(&report("998.5")), Some((1.5, "a", "b")));
        assert_eq!(read_report(&report("-2")), Some((1002.0, "a", "b")));
        for log in [&report("1000.000"), &report("NaN"), "No paths found.\n", ""] {
            assert_eq!(read_report(log), None, "{log}");
        }
    }
}
