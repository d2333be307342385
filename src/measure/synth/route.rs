//! The clock rate on an iCE40 HX8K, after place and route by nextpnr.

use askama::Template;
use serde_json::Value;

use super::design::Design;
use super::job::{Step, unreadable};
use super::measurement::{Measurement, Timing};
use crate::common::error::Result;
use crate::common::tool::{Limits, NEXTPNR_ICE40, WorkFolder};

pub(super) const DEVICE: &str = "iCE40 HX8K";
const LOGIC_CELLS: u64 = 7680;
const RAM_BLOCKS: u64 = 32;

/// Placement can fail short of 100%, since a tile's eight cells share their control signals.
const FULL_PERCENT: u64 = 85;

pub(super) const REPORT: &str = "route.json";

/// The same run with three seeds.
pub(super) const STEPS: [Step; 3] = [
    Step(NEXTPNR_ICE40, &arguments("--seed=1")),
    Step(NEXTPNR_ICE40, &arguments("--seed=2")),
    Step(NEXTPNR_ICE40, &arguments("--seed=3")),
];

const fn arguments(seed: &'static str) -> [&'static str; 6] {
    let report = "--report=route.json";
    ["--hx8k", "--package=ct256", seed, "--timing-allow-fail", "--json=netlist.json", report]
}

#[derive(Template)]
#[template(path = "synth/ice40_harness.v")]
struct Harness<'a> {
    design: &'a Design,
}

pub(super) fn harness(design: &Design) -> String {
    Harness { design }.to_string()
}

/// The timing of the synthesised unit, or `None` if it does not fit.
pub(super) fn time(
    size: &Measurement,
    folder: &WorkFolder,
    limits: &Limits,
) -> Result<Option<Timing>> {
    let report = route(STEPS[0], size, folder, limits)?;
    let timing = |report| read_timing(&report).ok_or_else(|| unreadable("a clock rate", REPORT));
    report.map(timing).transpose()
}

/// nextpnr's report, or `None` if the unit does not fit.
pub(super) fn route(
    step: Step,
    size: &Measurement,
    folder: &WorkFolder,
    limits: &Limits,
) -> Result<Option<Value>> {
    if size.luts.max(Some(size.flops)) > Some(LOGIC_CELLS) || size.ram_blocks > Some(RAM_BLOCKS) {
        return Ok(None);
    }
    let finished = step.run(folder, limits)?;
    if !finished.status.success() && is_full(&finished.log) {
        return Ok(None);
    }
    finished.require_success()?;
    let report = serde_json::from_str(&folder.read(REPORT)?);
    report.map(Some).map_err(|_| unreadable("a clock rate", REPORT))
}

pub(super) fn megahertz(report: &Value) -> Option<f64> {
    let clock = report["fmax"].as_object()?.values().next()?;
    clock["achieved"].as_f64().filter(|rate| *rate > 0.0)
}

/// Whether the log has a line such as `Info: ICESTORM_LC:  7700/ 7680   100%`.
fn is_full(log: &str) -> bool {
    let percent = |line: &str| line.split_whitespace().next_back()?.strip_suffix('%')?.parse().ok();
    log.lines()
        .filter(|line| line.contains("ICESTORM_"))
        .any(|line| percent(line) >= Some(FULL_PERCENT))
}

fn read_timing(report: &Value) -> Option<Timing> {
    let megahertz = megahertz(report)?;
    let mut paths = report["critical_paths"].as_array()?.iter();
    let steps = paths.find(|path| path["from"] == path["to"])?["path"].as_array()?;
    let name = |step: &Value| step["to"]["cell"].as_str().map(register_name);
    Some(Timing::new(1000.0 / megahertz, name(steps.first()?)?, name(steps.last()?)?))
}

/// Yosys names a cell after a net near it, and adds the types of the cells between them.
fn register_name(cell: &str) -> String {
    let suffixes = ["_SB_", "_register", "_DFFLC", "_RAM"];
    let end = suffixes.iter().filter_map(|suffix| cell.find(suffix)).min();
    cell[..end.unwrap_or(cell.len())].to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_on_a_device_with_room_is_not_a_misfit() {
        let log = |usage| format!("Info: ICESTORM_LC: {usage}\nERROR: Unable to place cell 'x'");
        assert!(is_full(&log("7900/ 7680   102%")));
        assert!(!is_full(&log(" 200/ 7680     2%")));
    }
}
