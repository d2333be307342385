//! LUTs, flip-flops and RAM blocks, from Yosys's flow for each FPGA family.

use askama::Template;

use super::design::Design;
use super::job::{Files, cell_counts};
use super::measurement::Measurement;
use crate::common::error::{Error, Result};
use crate::common::tool::WorkFolder;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Ice40,
    Ecp5,
    Xilinx,
}

/// What one cell uses up.
enum Cost {
    Luts(u64),
    Flop,
    RamBlocks(u64),
    /// Carry chains, wide multiplexers and constants come with the LUTs.
    Free,
}

impl Family {
    /// LUTs hold no state in these flows, so each stored bit shows as a flip-flop or in a block.
    fn synthesis_command(self, _design: &Design) -> &'static str {
        match self {
            Self::Ice40 => "synth_ice40",
            Self::Ecp5 => "synth_ecp5 -nolutram -nodsp -nowidelut",
            Self::Xilinx => "synth_xilinx -flatten -noiopad -noclkbuf -nolutram -nosrl -nodsp",
        }
    }

    fn cost(self, cell: &str) -> Option<Cost> {
        Some(match (self, cell) {
            (Self::Ice40, "SB_LUT4") | (Self::Ecp5, "LUT4") => Cost::Luts(1),
            (Self::Ice40, "SB_CARRY") => Cost::Free,
            (Self::Ice40, _) if cell.starts_with("SB_DFF") => Cost::Flop,
            (Self::Ice40, _) if cell.starts_with("SB_RAM40_4K") => Cost::RamBlocks(1),
            (Self::Ecp5, "CCU2C") => Cost::Luts(2),
            (Self::Ecp5, "TRELLIS_FF") => Cost::Flop,
            (Self::Ecp5, "DP16KD" | "PDPW16KD") => Cost::RamBlocks(1),
            (Self::Ecp5, "PFUMX" | "L6MUX21") => Cost::Free,
            (Self::Xilinx, _) if cell.starts_with("LUT") || cell == "INV" => Cost::Luts(1),
            (Self::Xilinx, _) if cell.starts_with("FD") => Cost::Flop,
            (Self::Xilinx, "RAMB18E1") => Cost::RamBlocks(1),
            (Self::Xilinx, "RAMB36E1") => Cost::RamBlocks(2),
            (Self::Xilinx, "CARRY4" | "MUXF7" | "MUXF8" | "GND" | "VCC") => Cost::Free,
            _ => return None,
        })
    }
}

#[derive(Template)]
#[template(path = "synth/fpga.ys")]
struct Script<'a> {
    design: &'a Design,
    family: Family,
    routed: bool,
}

pub(super) fn files(design: &Design, family: Family, routed: bool) -> Files<'static> {
    vec![("synth.ys", Script { design, family, routed }.to_string().into())]
}

pub(super) fn read_size(family: Family, folder: &WorkFolder) -> Result<Measurement> {
    let (mut luts, mut flops, mut ram_blocks) = (0, 0, 0);
    for (cell, count) in cell_counts(folder)? {
        match family.cost(&cell) {
            Some(Cost::Luts(each)) => luts += each * count,
            Some(Cost::Flop) => flops += count,
            Some(Cost::RamBlocks(each)) => ram_blocks += each * count,
            Some(Cost::Free) => {}
            None => return Err(Error::Tool(format!("yosys left a {cell}, whose cost is unknown"))),
        }
    }
    Ok(Measurement { flops, luts: Some(luts), ram_blocks: Some(ram_blocks), ..Default::default() })
}
