//! For each target: which tools run, on which files, and how their results are read.

use super::design::Design;
use super::fpga::Family;
use super::job::{Files, Rerun, SYNTHESIS, Step};
use super::liberty::Library;
use super::measurement::Measurement;
use super::{asic, fpga, route, sta};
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
}

/// The tool that finds the clock period.
enum Timer<'a> {
    Sta(&'a Library),
    Route,
}

impl Flow {
    fn timer(&self) -> Option<Timer<'_>> {
        match &self.target {
            _ if self.size_only => None,
            Target::Liberty(library) => Some(Timer::Sta(library)),
            Target::Fpga(Family::Ice40) => Some(Timer::Route),
            _ => None,
        }
    }

    pub(super) fn is_timed(&self) -> bool {
        self.timer().is_some()
    }

    pub(super) fn steps(&self) -> Vec<Step> {
        match self.timer() {
            Some(Timer::Sta(_)) => vec![SYNTHESIS, sta::STEP],
            Some(Timer::Route) => vec![SYNTHESIS, route::STEP],
            None => vec![SYNTHESIS],
        }
    }

    pub(super) fn files<'a>(&'a self, design: &'a Design) -> Files<'a> {
        let mut files = match &self.target {
            Target::Generic => asic::files(design, None),
            Target::Liberty(library) => asic::files(design, Some(library)),
            Target::Fpga(family) => fpga::files(design, *family, self.is_timed()),
        };
        files.extend(self.timer().map(|timer| match timer {
            Timer::Sta(_) => ("timing.tcl", sta::script(design).into()),
            Timer::Route => ("harness.v", route::harness(design).into()),
        }));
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
            Some(Timer::Sta(library)) => found.timing = Some(sta::time(library, folder, limits)?),
            Some(Timer::Route) => {
                found.timing = route::time(&found, folder, limits)?;
                found.fits = Some(found.timing.is_some());
            }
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
            "{line}\nCheck that --rtl (here unit.v) has the module --name, with the unit's ports"
        ),
        None => Ok(()),
    }
}
