//! The iCE40 benchmark: logic cells and the median period of three routings.

use askama::Template;

use super::design::Design;
use super::job::{Files, harness_flops, unreadable};
use super::measurement::{Measurement, Placed, round};
use super::route::{self, DEVICE, REPORT, STEPS};
use crate::common::error::{Result, refuse};
use crate::common::tool::{Limits, WorkFolder};

/// Of the device's package, less one for the clock.
const PINS: usize = 205;

#[derive(Template)]
#[template(path = "synth/ice40_benchmark.v")]
struct Harness<'a> {
    design: &'a Design,
}

#[derive(Template)]
#[template(path = "synth/ice40_benchmark.ys")]
struct Script<'a> {
    design: &'a Design,
}

pub(super) fn check(design: &Design) -> Result<()> {
    if design.port_bits() > PINS {
        refuse!(
            "{} has {} bits of ports, and the {DEVICE} has {PINS} pins for them. \
             `lrugen synth --target ice40` has no such limit",
            design.label,
            design.port_bits()
        );
    }
    Ok(())
}

pub(super) fn files(design: &Design) -> Files<'static> {
    vec![
        ("harness.v", Harness { design }.to_string().into()),
        ("synth.ys", Script { design }.to_string().into()),
    ]
}

/// `size` is of the unit with its harness. The result is of the unit alone.
pub(super) fn measure(
    size: Measurement,
    folder: &WorkFolder,
    limits: &Limits,
) -> Result<Measurement> {
    let border = harness_flops(size.flops, folder)?;
    let alone = Measurement { flops: size.flops - border, ..size.clone() };
    let mut routings = Vec::new();
    for step in STEPS {
        let Some(report) = route::route(step, &size, folder, limits)? else {
            return Ok(Measurement { fits: Some(false), ..alone });
        };
        let cells = report["utilization"]["ICESTORM_LC"]["used"].as_u64();
        let (cells, megahertz) = (cells.zip(route::megahertz(&report)))
            .ok_or_else(|| unreadable("the cells and the clock rate", REPORT))?;
        // The rate as nextpnr prints it.
        let period_ns = 1000.0 / round(megahertz, 2);
        routings.push(Placed { cells: cells.saturating_sub(border), period_ns });
    }
    routings.sort_by(|a, b| a.period_ns.total_cmp(&b.period_ns));
    Ok(Measurement { fits: Some(true), placed: Some(routings[routings.len() / 2]), ..alone })
}
