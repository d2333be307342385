//! Icarus Verilog: slow, but it shows X.

use askama::Template;

use super::probe::Probe;
use super::span::Span;
use super::subject::FoundPort;
use crate::common::error::Result;
use crate::common::tool::{Finished, INCLUDES, IVERILOG, Limits, Run, VVP, WorkFolder};
use crate::hardware::unit::Direction;

const COMPILED: &str = "bench.vvp";

#[derive(Template)]
#[template(path = "testbenches/icarus_bench.v")]
struct Top<'a> {
    probe: &'a Probe,
}

fn compile(folder: &WorkFolder, top: &str, files: &[&str], limits: &Limits) -> Result<Finished> {
    let system_verilog = files.iter().any(|file| file.ends_with(".sv"));
    let language = if system_verilog { "-g2012" } else { "-g2005" };
    let run = IVERILOG.run(folder)?.args([language, "-I", INCLUDES, "-s", top, "-o", COMPILED]);
    run.args(files).limits(limits).finish()
}

pub(super) fn build(folder: &WorkFolder, probe: &Probe, file: &str, limits: &Limits) -> Result<()> {
    folder.write("top.v", Top { probe }.to_string())?;
    compile(folder, "lrugen_top", &["top.v", file], limits)?.require_success().map(drop)
}

pub(super) fn simulation(folder: &WorkFolder, span: Span) -> Result<Run<'_>> {
    let traced = span.first_traced.map(|cycle| format!("+first_traced={cycle}"));
    let last = format!("+last={}", span.cycles - 1);
    Ok(VVP.run(folder)?.args(["-n", COMPILED, &last]).args(traced))
}

/// Compiles `module` alone. Returns its ports, or the run that rejected it.
pub(super) fn elaborate(
    folder: &WorkFolder,
    module: &str,
    file: &str,
    limits: &Limits,
) -> Result<Result<Vec<FoundPort>, Finished>> {
    let finished = compile(folder, module, &[file], limits)?;
    if !finished.status.success() {
        return Ok(Err(finished));
    }
    // A top's scope has no parent, and is followed by lines such as: .port_info 0 /INPUT 1 "clk";
    let compiled = folder.read(COMPILED)?;
    let heading = format!(".scope module, \"{module}\" \"{module}\"");
    let scope = compiled.lines().skip_while(|line| !line.contains(&heading)).skip(1);
    let port = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [".port_info", _, direction, bits, name] => Some(FoundPort {
            name: name.trim_matches(['"', ';']).to_owned(),
            direction: if direction == "/OUTPUT" { Direction::Output } else { Direction::Input },
            bits: bits.parse().ok()?,
        }),
        _ => None,
    };
    Ok(Ok(scope.take_while(|line| !line.contains(".scope ")).filter_map(port).collect()))
}
