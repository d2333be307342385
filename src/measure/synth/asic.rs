//! Gates and flip-flops: generic ones, or the cells of a Liberty library.

use askama::Template;

use super::design::Design;
use super::job::{Files, cell_counts, unreadable};
use super::liberty::Library;
use super::measurement::{Measurement, round};
use crate::common::error::{Error, Result};
use crate::common::tool::WorkFolder;

const GENERIC_FLOP: &str = "$_DFF_P_";
const GENERIC_NAND2: &str = "$_NAND_";

#[derive(Template)]
#[template(path = "synth/harness.v")]
struct Harness<'a> {
    design: &'a Design,
}

#[derive(Template)]
#[template(path = "synth/asic.ys")]
struct Script<'a> {
    design: &'a Design,
    library: Option<&'a Library>,
}

pub(super) fn files<'a>(design: &'a Design, library: Option<&'a Library>) -> Files<'a> {
    let mut files: Files = vec![
        ("harness.v", Harness { design }.to_string().into()),
        ("synth.ys", Script { design, library }.to_string().into()),
    ];
    if let Some(library) = library {
        let constraints = format!("set_driving_cell {}\nset_load 0.01\n", library.inverter);
        files.push(("abc.constr", constraints.into()));
        files.push(("cells.lib", library.text.as_str().into()));
    }
    files
}

/// The size of what Yosys built, less the registers round it.
pub(super) fn read_size(
    design: &Design,
    library: Option<&Library>,
    folder: &WorkFolder,
) -> Result<Measurement> {
    let area_of = |cell: &str| library.map_or_else(|| transistors(cell), |lib| lib.area_of(cell));
    let (mut area, mut flops, mut plain_flop_area) = (0.0, 0_u64, None::<f64>);
    for (cell, count) in cell_counts(folder)? {
        let each = area_of(&cell)?;
        area += each * count as f64;
        if library.map_or(cell == GENERIC_FLOP, |library| library.cells[&cell].is_flop) {
            flops += count;
            plain_flop_area = Some(plain_flop_area.map_or(each, |least| least.min(each)));
        }
    }
    let border = folder.read("border.txt")?;
    let border: u64 = (border.split_whitespace().next().and_then(|count| count.parse().ok()))
        .filter(|&count| count <= flops)
        .ok_or_else(|| unreadable("the number of harness registers", "border.txt"))?;
    area -= plain_flop_area.map_or(0.0, |each| each * border as f64);
    let nand2_area = area_of(library.map_or(GENERIC_NAND2, |library| &library.nand2))?;
    Ok(Measurement {
        flops: flops - border,
        gates: Some(round(area / nand2_area, 2)),
        area: library.map(|_| round(area, 4)),
        ram_bits: design.ram_words.map(|words| ram_bits(words, folder)).transpose()?,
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
        GENERIC_FLOP => 16.0,
        _ => return Err(Error::Tool(format!("yosys left a {cell}, whose size is unknown"))),
    })
}

/// A RAM that Yosys optimised away, as for one way, has no bits.
fn ram_bits(words: usize, folder: &WorkFolder) -> Result<u64> {
    let dump = folder.read("ram.txt")?;
    let widths = dump.lines().filter_map(|line| line.trim().strip_prefix(r"parameter \WIDTH "));
    let width: Result<u64, _> = widths.map(str::parse::<u64>).sum();
    Ok(width.map_err(|_| unreadable("the RAM's width", "ram.txt"))? * words as u64)
}
