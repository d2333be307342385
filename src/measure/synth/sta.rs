//! The clock period and critical path of a mapped netlist, from OpenSTA.

use askama::Template;

use super::design::Design;
use super::job::{Step, unreadable};
use super::liberty::Library;
use super::measurement::Timing;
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

pub(super) fn time(library: &Library, folder: &WorkFolder, limits: &Limits) -> Result<Timing> {
    let finished = STEP.run(folder, limits)?.require_success()?;
    // OpenSTA exits with 0 after an error in a script.
    if finished.log.lines().any(|line| line.starts_with("Error")) {
        return Err(Error::Tool(format!("sta failed:\n{}", finished.complaint())));
    }
    let (period_ns, from, to) =
        read_report(&finished.log).ok_or_else(|| unreadable("a clock period", "sta.log"))?;
    let netlist = folder.read("netlist.v")?;
    let name = |instance| register_name(&netlist, library, instance).unwrap_or(instance).to_owned();
    Ok(Timing::new(period_ns, name(from), name(to)))
}

/// The period, and the instances at the two ends of the path.
fn read_report(log: &str) -> Option<(f64, &str, &str)> {
    let after = |label| log.split_once(label)?.1.split_whitespace().next();
    let slack = log.lines().find(|line| line.contains("slack ("))?.split_whitespace().next()?;
    let period_ns = Some(CLOCK_NS - slack.parse::<f64>().ok()?).filter(|period| *period > 0.0)?;
    Some((period_ns, after("Startpoint:")?, after("Endpoint:")?))
}

/// Instances have only numbers, but the net that a flip-flop drives keeps its Verilog name.
fn register_name<'a>(netlist: &'a str, library: &Library, instance: &str) -> Option<&'a str> {
    let (before, after) = netlist.split_once(&format!(" {instance} (\n"))?;
    let cell =
        library.cells.get(before.split_whitespace().next_back()?.trim_start_matches('\\'))?;
    let connections = after.split_once(");")?.0;
    cell.outputs.iter().find_map(|pin| {
        let net = connections.split_once(&format!(".{pin}("))?.1.split_once(')')?.0;
        Some(net.trim().trim_start_matches('\\')).filter(|net| !net.starts_with('_'))
    })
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
