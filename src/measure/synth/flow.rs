//! For each target: which tools run, on which files, and how their results are read.

use super::design::Design;
use super::fpga::Family;
use super::job::{Files, Rerun, SYNTHESIS, Step};
use super::liberty::Library;
use super::measurement::Measurement;
use super::{asic, fpga, placement, route, sta};
use crate::common::error::{Result, refuse};
use crate::common::tool::{Finished, Limits, WorkFolder};

/// What a unit is built from.
#[derive(Debug, Default)]
pub(crate) enum Target {
    /// Static CMOS gates, sized by their transistors. It needs only Yosys.
    #[default]
    Generic,
    Liberty(Library),
    Fpga(Family),
}

impl Target {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Generic => "generic",
            Self::Liberty(_) => "liberty",
            Self::Fpga(Family::Ice40) => "ice40",
            Self::Fpga(Family::Ecp5) => "ecp5",
            Self::Fpga(Family::Xilinx) => "xilinx",
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Flow {
    pub target: Target,
    /// Leaves out timing, and the tool that it needs.
    pub size_only: bool,
    /// The fixed flow by which other projects' units were measured. It must not change.
    pub is_benchmark: bool,
}

/// The tool that finds the clock period.
#[derive(PartialEq)]
enum Timer {
    Sta,
    Route,
    Placement,
}

impl Flow {
    fn timer(&self) -> Option<Timer> {
        match &self.target {
            _ if self.size_only => None,
            Target::Liberty(_) => Some(Timer::Sta),
            Target::Fpga(Family::Ice40) if self.is_benchmark => Some(Timer::Placement),
            Target::Fpga(Family::Ice40) => Some(Timer::Route),
            _ => None,
        }
    }

    pub(super) fn is_timed(&self) -> bool {
        self.timer().is_some()
    }

    pub(super) fn steps(&self) -> Vec<Step> {
        match self.timer() {
            Some(Timer::Sta) => vec![SYNTHESIS, sta::STEP],
            Some(Timer::Route) => vec![SYNTHESIS, route::STEPS[0]],
            Some(Timer::Placement) => [&[SYNTHESIS], &route::STEPS[..]].concat(),
            None => vec![SYNTHESIS],
        }
    }

    /// Refuses a design that this flow cannot measure, before any tool runs.
    pub(super) fn check(&self, design: &Design) -> Result<()> {
        match self.timer() {
            Some(Timer::Placement) => placement::check(design),
            _ => Ok(()),
        }
    }

    pub(super) fn files<'a>(&'a self, design: &'a Design) -> Files<'a> {
        let mut files = match &self.target {
            Target::Generic => asic::files(design, None, self.is_benchmark),
            Target::Liberty(library) => asic::files(design, Some(library), self.is_benchmark),
            Target::Fpga(_) if self.timer() == Some(Timer::Placement) => placement::files(design),
            Target::Fpga(family) => fpga::files(design, *family, self.is_timed()),
        };
        files.extend(match self.timer() {
            Some(Timer::Sta) => Some(("timing.tcl", sta::script(design).into())),
            Some(Timer::Route) => Some(("harness.v", route::harness(design).into())),
            Some(Timer::Placement) | None => None,
        });
        files.push(("unit.v", design.verilog.as_str().into()));
        files.push(("run.sh", Rerun { steps: self.steps() }.to_string().into()));
        files
    }

    /// Runs the tools in a folder that holds [`Self::files`].
    pub(super) fn run(
        &self,
        design: &Design,
        folder: &WorkFolder,
        limits: &Limits,
    ) -> Result<Measurement> {
        let finished = SYNTHESIS.run(folder, limits)?;
        if let Target::Liberty(library) = &self.target {
            asic::check_flops(library, &finished)?;
        }
        if design.from_user {
            check_users_verilog(&finished)?;
        }
        finished.require_success()?;
        let mut found = match &self.target {
            Target::Generic => asic::read_size(design, None, folder)?,
            Target::Liberty(library) => asic::read_size(design, Some(library), folder)?,
            Target::Fpga(family) => fpga::read_size(*family, folder)?,
        };
        // With one way the victim is a constant, and there is no path to time.
        let is_empty = found.flops == 0 && found.size() == Some(0.0);
        match self.timer().filter(|_| !is_empty) {
            Some(Timer::Sta) => found.timing = Some(sta::time(folder, limits)?),
            Some(Timer::Route) => {
                found.timing = route::time(&found, folder, limits)?;
                found.fits = Some(found.timing.is_some());
            }
            Some(Timer::Placement) => found = placement::measure(found, folder, limits)?,
            None => {}
        }
        Ok(found)
    }
}

/// Yosys only warns of a port with the wrong width, and would measure something else.
fn check_users_verilog(finished: &Finished) -> Result<()> {
    let is_fault = |line: &&str| {
        line.contains("ERROR:")
            || (line.contains("Resizing cell port") && line.contains("harness.unit."))
    };
    match finished.log.lines().find(is_fault) {
        Some(line) => refuse!(
            "{}",
            line.split_once("unit.v:")
                .map_or(line, |(_, rest)| rest.trim_start_matches(|c| c != ' ').trim())
        ),
        None => Ok(()),
    }
}
