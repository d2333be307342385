//! Icarus Verilog: slow, but it shows X.

use askama::Template;

use super::probe::Probe;
use super::span::Span;
use crate::check::rtl::{Dialect, icarus_command};
use crate::common::error::Result;
use crate::common::tool::{Limits, Run, VVP, WorkFolder};

const COMPILED: &str = "bench.vvp";

#[derive(Template)]
#[template(path = "testbenches/icarus_bench.v")]
struct Top<'a> {
    probe: &'a Probe,
}

pub(super) fn build(
    folder: &WorkFolder,
    probe: &Probe,
    file: &str,
    dialect: Dialect,
    limits: &Limits,
) -> Result<()> {
    folder.write("top.v", Top { probe }.to_string())?;
    let run = icarus_command(folder, dialect, "lrugen_top", COMPILED)?;
    run.args(["top.v", file]).limits(limits).succeed().map(drop)
}

pub(super) fn simulation(folder: &WorkFolder, span: Span) -> Result<Run<'_>> {
    let traced = span.first_traced.map(|cycle| format!("+first_traced={cycle}"));
    let last = format!("+last={}", span.cycles - 1);
    Ok(VVP.run(folder)?.args(["-n", COMPILED, &last]).args(traced))
}
