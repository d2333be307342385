//! Gates and flip-flops: generic ones, or the cells of a Liberty library.

use askama::Template;

use super::design::Design;
use super::energy::gating::GATE;
use super::job::{Files, cell_counts, harness_flops, unreadable};
use super::liberty::{ClockGate, Library};
use super::measurement::{Measurement, round};
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::{Finished, WorkFolder};

/// The plain flip-flop is `$_DFF_P_`; one with an asynchronous reset is like `$_DFF_PN0_`.
const GENERIC_FLOP: &str = "$_DFF_P";
const GENERIC_NAND2: &str = "$_NAND_";
/// The transistors of a latch, and of a NAND and an inverter after it.
const GENERIC_CLOCK_GATE: f64 = 14.0;
const NO_LOAD: f64 = 0.01;

#[derive(Template)]
#[template(path = "synth/harness.v")]
struct Harness<'a> {
    design: &'a Design,
    /// The simulator then sees each output before its register too.
    with_power: bool,
}

#[derive(Template)]
#[template(path = "synth/asic.ys")]
struct Script<'a> {
    design: &'a Design,
    library: Option<&'a Library>,
    is_benchmark: bool,
    with_power: bool,
    gates_clocks: bool,
}

#[derive(Template)]
#[template(path = "synth/logic.ys")]
struct Elaboration<'a> {
    design: &'a Design,
    gates_clocks: bool,
}

#[derive(Template)]
#[template(path = "synth/clock_gate.v")]
struct BlackBox<'a> {
    design: &'a Design,
}

#[derive(Template)]
#[template(path = "synth/clock_gate_cell.v")]
struct GateCell<'a> {
    gate: &'a ClockGate,
}

#[derive(Template)]
#[template(path = "synth/constraints.abc")]
struct Constraints<'a> {
    driver: &'a str,
    /// ABC reads the load in this unit, whatever the library's.
    femtofarads: f64,
}

pub(super) fn files<'a>(
    design: &'a Design,
    library: Option<&'a Library>,
    is_benchmark: bool,
    with_power: bool,
) -> Files<'a> {
    let gates_clocks = with_power || design.clock_gate.is_some();
    let script = Script { design, library, is_benchmark, with_power, gates_clocks };
    let mut files: Files = vec![
        ("harness.v", Harness { design, with_power }.to_string().into()),
        ("synth.ys", script.to_string().into()),
    ];
    if with_power {
        files.push(("logic.ys", Elaboration { design, gates_clocks }.to_string().into()));
    }
    if gates_clocks {
        files.push(("clock_gate.v", BlackBox { design }.to_string().into()));
        let cell = library.map(|library| GateCell { gate: &library.clock_gate });
        files.extend(cell.map(|cell| ("clock_gate_cell.v", cell.to_string().into())));
    }
    if let Some(library) = library {
        files.push(("abc.constr", constraints(library, is_benchmark).into()));
        files.push(("cells.lib", library.text.as_str().into()));
    }
    files
}

/// What ABC sizes the logic for. Each output drives a flip-flop, but the benchmark leaves them bare.
fn constraints(library: &Library, is_benchmark: bool) -> String {
    let load = if is_benchmark { 0.0 } else { round(library.flop_femtofarads, 3) };
    Constraints { driver: &library.inverter, femtofarads: load.max(NO_LOAD) }.to_string()
}

/// It is no fault of Yosys if the library lacks the kind of flip-flop that a design needs.
pub(super) fn check_flops(library: &Library, yosys: &Finished) -> Result<()> {
    if yosys.log.contains("with async set or reset are not supported") {
        refuse!(
            "{} has no usable flip-flop with an asynchronous reset. Give a library with one, or a synchronous --reset",
            library.name
        );
    }
    Ok(())
}

/// The size of what Yosys built, less the registers round it.
pub(super) fn read_size(
    design: &Design,
    library: Option<&Library>,
    folder: &WorkFolder,
) -> Result<Measurement> {
    let area_of = |cell: &str| library.map_or_else(|| transistors(cell), |lib| lib.area_of(cell));
    let (mut area, mut flops, mut plain_flop_area) = (0.0, 0_u64, None::<f64>);
    let mut counts = cell_counts(folder)?;
    let clock_gates = counts.remove(GATE);
    let gate_area = library.map_or(GENERIC_CLOCK_GATE, |library| library.clock_gate.area);
    area += gate_area * clock_gates.unwrap_or(0) as f64;
    for (cell, count) in counts {
        let each = area_of(&cell)?;
        area += each * count as f64;
        if library.map_or(cell.starts_with(GENERIC_FLOP), |library| library.is_flop(&cell)) {
            flops += count;
            plain_flop_area = Some(plain_flop_area.map_or(each, |least| least.min(each)));
        }
    }
    let border = harness_flops(flops, folder)?;
    area -= plain_flop_area.map_or(0.0, |each| each * border as f64);
    let nand2_area = library.map_or(transistors(GENERIC_NAND2)?, |library| library.nand2_area);
    Ok(Measurement {
        flops: flops - border,
        gates: Some(round(area / nand2_area, 2)),
        area: library.map(|_| round(area, 6)),
        clock_gates,
        ram_bits: (!design.ram_words.is_empty()).then(|| ram_bits(folder)).transpose()?,
        ..Measurement::default()
    })
}

/// The size of a generic cell in static CMOS, as Yosys's `stat -tech cmos` has it.
fn transistors(cell: &str) -> Result<f64> {
    Ok(match cell {
        "$_BUF_" => 1.0,
        "$_NOT_" => 2.0,
        GENERIC_NAND2 | "$_NOR_" => 4.0,
        "$_AOI3_" | "$_OAI3_" => 6.0,
        "$_AOI4_" | "$_OAI4_" => 8.0,
        "$_NMUX_" => 10.0,
        "$_MUX_" | "$_XOR_" | "$_XNOR_" => 12.0,
        "$_DFF_P_" => 16.0,
        // The reset turns an inverter of each latch into a NAND.
        _ if cell.starts_with(GENERIC_FLOP) => 20.0,
        _ => return Err(Error::Tool(format!("yosys left a {cell}, whose size is unknown"))),
    })
}

/// A RAM that Yosys optimised away, as for one way, has no bits.
fn ram_bits(folder: &WorkFolder) -> Result<u64> {
    let dump = folder.read("ram.txt")?;
    let values = |name: &'static str| {
        dump.lines().filter_map(move |line| line.trim().strip_prefix(name)).map(str::parse::<u64>)
    };
    let sizes = values(r"parameter \SIZE ").zip(values(r"parameter \WIDTH "));
    let bits: Option<u64> = sizes.map(|(words, width)| Some(words.ok()? * width.ok()?)).sum();
    bits.ok_or_else(|| unreadable("the RAM's size", "ram.txt"))
}
