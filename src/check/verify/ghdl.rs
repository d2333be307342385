//! GHDL, for VHDL. It shows X, and any warning ends the run.

use askama::Template;

use super::probe::Probe;
use super::span::Span;
use crate::common::error::Result;
use crate::common::tool::{GHDL, Limits, Run, WorkFolder};

const STANDARD: &str = "--std=08";

#[derive(Template)]
#[template(path = "testbenches/ghdl_bench.vhd")]
struct Top<'a> {
    probe: &'a Probe,
}

pub(super) fn build(folder: &WorkFolder, probe: &Probe, file: &str, limits: &Limits) -> Result<()> {
    folder.write("top.vhd", Top { probe }.to_string())?;
    GHDL.run(folder)?.args(["-a", STANDARD, "--warn-error", file]).limits(limits).succeed()?;
    GHDL.run(folder)?.args(["-a", STANDARD, "top.vhd"]).limits(limits).succeed().map(drop)
}

pub(super) fn simulation(folder: &WorkFolder, span: Span) -> Result<Run<'_>> {
    let last = format!("-glast={}", span.cycles - 1);
    let run = GHDL.run(folder)?.args(["--elab-run", STANDARD, "lrugen_top", &last]);
    let run = run.args(["--assert-level=warning", "--max-stack-alloc=0"]);
    Ok(run.args(span.first_traced.map(|_| "--vcd=waveform.vcd")))
}
