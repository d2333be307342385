//! Verilator: many probes in one program. The C++ compiler is called directly, without `make`,
//! which is faster and works in any folder.

use askama::Template;

use super::probe::Probe;
use super::runtime::Runtime;
use super::span::Span;
use super::subject::{Depth, FoundPort};
use crate::common::error::{Error, Result};
use crate::common::tool::{CXX, Finished, INCLUDES, Limits, Run, VERILATOR, WorkFolder};
use crate::hardware::unit::Direction;

const HARNESS: &str = include_str!("../../../testbenches/harness.cpp");
const PROGRAM: &str = "simulation";

#[derive(Template)]
#[template(path = "testbenches/verilator_top.v")]
struct Top<'a> {
    probes: &'a [Probe],
}

/// Generated loops compile fastest left as loops.
const KEEP_LOOPS: [&str; 2] = ["--unroll-stmts", "100"];
/// Others' loops may hold delayed assignments to arrays, which Verilator takes only unrolled.
const UNROLL_LOOPS: [&str; 4] = ["--unroll-count", "16384", "--unroll-stmts", "1000000"];

fn verilate<'a>(
    folder: &'a WorkFolder,
    top: &str,
    generated: bool,
    limits: &Limits,
) -> Result<Run<'a>> {
    let unrolling: &[&str] = if generated { &KEEP_LOOPS } else { &UNROLL_LOOPS };
    Ok(VERILATOR
        .run(folder)?
        .args(["--cc", "--prefix", "Vtop", "--Mdir", "model", "--top-module", top])
        .args(["+1364-2005ext+v", &format!("+incdir+{INCLUDES}"), "--no-timing"])
        .args(["-Wno-fatal", "-Wno-lint", "-Wno-style"])
        .args(["--x-assign", "unique", "--x-initial", "unique"])
        // The C++ compiler takes far longer over a few huge functions than over many small ones.
        .args(["-fno-dfg", "--expand-limit", "4", "--output-split-cfuncs", "300"])
        .args(unrolling)
        .limits(limits))
}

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
    let run =
        verilate(folder, "lrugen_top", generated, limits)?.args(tracing.iter().filter(|_| traced));
    run.arg("top.v").args(files).succeed()?;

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
    // Verilator takes a positive `int`; zero would ask for a seed from the clock.
    let seed = span.seed % (i32::MAX as u64) + 1;
    let numbers = [probe as u64, seed, span.first_traced.unwrap_or(0), span.cycles - 1];
    Run::new(PROGRAM, folder.path().join(PROGRAM), folder).args(numbers.map(|n| n.to_string()))
}

/// Compiles `module` alone. Returns its ports, or the run that rejected it.
pub(super) fn elaborate(
    folder: &WorkFolder,
    module: &str,
    file: &str,
    limits: &Limits,
) -> Result<Result<Vec<FoundPort>, Finished>> {
    // A Verilator that cannot even say where it lives is broken, whatever the file holds.
    Runtime::find()?;
    let finished = verilate(folder, module, false, limits)?.arg(file).finish()?;
    if !finished.status.success() {
        return Ok(Err(finished));
    }
    // The model's header has a line for each port, such as: VL_IN8(&way,2,0);
    let port = |line: &str| {
        let (kind, rest) = line.trim().strip_prefix("VL_")?.split_once("(&")?;
        let mut words = rest.split([',', ')']).filter(|word| !word.is_empty());
        let name = words.next()?.to_owned();
        let mut bound = || words.next()?.trim().parse::<i64>().ok();
        let bits = bound()?.abs_diff(bound()?) as usize + 1;
        let direction = if kind.starts_with("OUT") { Direction::Output } else { Direction::Input };
        Some(FoundPort { name, direction, bits })
    };
    Ok(Ok(folder.read("model/Vtop.h")?.lines().filter_map(port).collect()))
}
