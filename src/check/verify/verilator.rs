//! Verilator: many probes in one program. The C++ compiler is called directly, without `make`,
//! which is faster and works in any folder.

use askama::Template;

use super::probe::Probe;
use super::runtime::Runtime;
use super::span::{PowerOn, Span};
use super::subject::Depth;
use crate::check::rtl::{UNROLL_LOOPS, verilator_command};
use crate::common::error::{Error, Result};
use crate::common::tool::{CXX, Limits, Run, WorkFolder};

const HARNESS: &str = include_str!("../../../testbenches/harness.cpp");
const PROGRAM: &str = "simulation";

#[derive(Template)]
#[template(path = "testbenches/verilator_top.v")]
struct Top<'a> {
    probes: &'a [Probe],
}

/// Generated loops compile fastest left as loops.
const KEEP_LOOPS: [&str; 2] = ["--unroll-stmts", "100"];
const RANDOM_X: [&str; 4] = ["--x-assign", "unique", "--x-initial", "unique"];
/// The C++ compiler takes far longer over a few huge functions than over many small ones.
const SMALL_FUNCTIONS: [&str; 5] =
    ["-fno-dfg", "--expand-limit", "4", "--output-split-cfuncs", "300"];

pub(super) fn build(
    folder: &WorkFolder,
    probes: &[Probe],
    files: &[String],
    traced: bool,
    limits: &Limits,
) -> Result<()> {
    let runtime = Runtime::find()?;
    let mut modules = vec![Top { probes }.to_string()];
    modules.extend(
        probes.iter().zip(0..).map(|(probe, at)| probe.verilog(&format!("lrugen_probe_{at}"))),
    );
    folder.write("top.v", modules.join("\n\n"))?;
    let tracing = ["--trace", "--trace-max-width", "65536"];
    let generated = probes.iter().all(|probe| probe.depth == Depth::State);
    let unrolling: &[&str] = if generated { &KEEP_LOOPS } else { &UNROLL_LOOPS };
    let run = verilator_command(folder, "lrugen_top")?.args(RANDOM_X).args(SMALL_FUNCTIONS);
    let run = run.args(unrolling).args(tracing.iter().filter(|_| traced));
    run.arg("top.v").args(files).limits(limits).succeed()?;

    let table = probes.iter().enumerate().map(|(index, probe)| {
        format!("PROBE({index}, {}, {})\n", probe.stimulus.digits(), probe.observed.digits())
    });
    folder.write("probes.h", table.collect::<String>())?;
    folder.write("harness.cpp", HARNESS)?;
    folder.write("all.cpp", unity_source(folder)?)?;
    let objects = runtime.stage(folder, traced)?;
    CXX.run(folder)?
        .args(runtime.flags())
        .arg("-O1")
        .args(["-Imodel", &format!("-DVM_TRACE={}", u8::from(traced)), "all.cpp"])
        .args(objects)
        .args(["-o", PROGRAM])
        .limits(limits)
        .succeed()
        .map(drop)
}

/// One file that includes all the others, so that Verilator's headers are parsed once.
fn unity_source(folder: &WorkFolder) -> Result<String> {
    let entries = std::fs::read_dir(folder.path().join("model"))
        .map_err(|cause| Error::Tool(format!("verilator wrote no model: {cause}")))?;
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .filter(|name| name.ends_with(".cpp"))
        .collect();
    names.sort();
    names.push("harness.cpp".to_owned());
    Ok(names.iter().map(|name| format!("#include \"{name}\"\n")).collect())
}

pub(super) fn simulation(folder: &WorkFolder, probe: usize, span: Span) -> Run<'_> {
    let (fill, seed) = match span.power_on {
        PowerOn::Zeros => (0, 0),
        PowerOn::Ones => (1, 0),
        PowerOn::Random { seed } => (2, seed),
    };
    // Verilator takes a positive `int`; zero would ask for a seed from the clock.
    let seed = seed % (i32::MAX as u64) + 1;
    let numbers = [probe as u64, seed, span.first_traced.unwrap_or(0), span.cycles - 1, fill];
    Run::new(PROGRAM, folder.path().join(PROGRAM), folder).args(numbers.map(|n| n.to_string()))
}
