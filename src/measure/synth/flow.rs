//! For each target: which tools run, on which files, and how their results are read.

use super::design::Design;
use super::energy::{self, Traffic, gating};
use super::fpga::Family;
use super::job::{ELABORATION, Files, Rerun, SYNTHESIS, Step};
use super::liberty::Library;
use super::measurement::Measurement;
use super::{asic, fpga, placement, route, sta};
use crate::check::yosys_text::{VHDL_FILE, yosys_text};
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
    /// With a library: gates the clocks, and measures energy on this.
    pub traffic: Option<Traffic>,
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

    /// What energy is measured with, if it is.
    pub(super) fn power(&self) -> Option<(&Library, &Traffic)> {
        let Target::Liberty(library) = &self.target else { return None };
        Some((library, self.traffic.as_ref()?))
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
        if let Some((library, _)) = self.power() {
            library.power()?;
            energy::check(design)?;
        }
        if matches!(self.target, Target::Fpga(_)) && design.clock_gate.is_some() {
            refuse!(
                "an FPGA has no clock gates to map --clock-gates to, and its flip-flops have enables. Give --low-power in its place"
            );
        }
        match self.timer() {
            Some(Timer::Placement) => placement::check(design),
            _ => Ok(()),
        }
    }

    pub(super) fn files<'a>(&'a self, design: &'a Design) -> Files<'a> {
        let asic =
            |library| asic::files(design, library, self.is_benchmark, self.power().is_some());
        let mut files = match &self.target {
            Target::Generic => asic(None),
            Target::Liberty(library) => asic(Some(library)),
            Target::Fpga(_) if self.timer() == Some(Timer::Placement) => placement::files(design),
            Target::Fpga(family) => fpga::files(design, *family, self.is_timed()),
        };
        files.extend(match self.timer() {
            Some(Timer::Sta) => Some(("timing.tcl", sta::script(design).into())),
            Some(Timer::Route) => Some(("harness.v", route::harness(design).into())),
            Some(Timer::Placement) | None => None,
        });
        files.push((
            design.in_vhdl().map_or("unit.v", |_| VHDL_FILE),
            design.verilog.as_str().into(),
        ));
        files.push(("run.sh", Rerun { steps: self.steps() }.to_string().into()));
        files
    }

    /// What decides a result besides the files and the tools: the power tables and the traffic.
    pub(super) fn unwritten_inputs(&self) -> String {
        let text = |(library, traffic): (&Library, _)| format!("{:?} {traffic:?}", library.power());
        self.power().map(text).unwrap_or_default()
    }

    /// Runs the tools in a folder that holds [`Self::files`].
    pub(super) fn run(
        &self,
        design: &Design,
        folder: &WorkFolder,
        limits: &Limits,
    ) -> Result<Measurement> {
        let run_yosys = |step: Step| {
            let finished = step.run(folder, limits)?;
            if let Target::Liberty(library) = &self.target {
                asic::check_flops(library, &finished)?;
            }
            if design.from_user {
                check_users_verilog(&finished)?;
            }
            finished.require_success()
        };
        if let Some(unit) = design.in_vhdl() {
            folder.write("unit.v", yosys_text(unit, unit, limits)?)?;
        }
        if let Some((library, _)) = self.power() {
            run_yosys(ELABORATION)?;
            gating::insert(folder, design.harness(), library.power()?)?;
        }
        run_yosys(SYNTHESIS)?;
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
        if let Some((library, traffic)) = self.power() {
            found.energy = Some(energy::measure(design, library, traffic, folder, limits)?);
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
