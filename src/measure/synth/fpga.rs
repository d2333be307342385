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
    LutRam(u64),
    Flop,
    RamBlocks(u64),
    /// Carry chains, wide multiplexers and constants come with the LUTs.
    Free,
}

impl Family {
    /// LUTs hold state only where `--ram-style` lets them, so that it is not mistaken for logic.
    fn synthesis_command(self, design: &Design) -> String {
        let lut_ram = if design.may_use_lut_ram { "" } else { " -nolutram" };
        match self {
            Self::Ice40 => "synth_ice40".to_owned(),
            Self::Ecp5 => format!("synth_ecp5{lut_ram} -nodsp -nowidelut"),
            Self::Xilinx => {
                format!("synth_xilinx -flatten -noiopad -noclkbuf{lut_ram} -nosrl -nodsp")
            }
        }
    }

    fn cost(self, cell: &str) -> Option<Cost> {
        Some(match (self, cell) {
            (Self::Ice40, "SB_LUT4") | (Self::Ecp5, "LUT4") => Cost::Luts(1),
            (Self::Ice40, "SB_CARRY") => Cost::Free,
            (Self::Ice40, _) if cell.starts_with("SB_DFF") => Cost::Flop,
            (Self::Ice40, _) if cell.starts_with("SB_RAM40_4K") => Cost::RamBlocks(1),
            (Self::Ecp5, "CCU2C") => Cost::Luts(2),
            // Four hold the bits, and two more are the write port.
            (Self::Ecp5, "TRELLIS_DPR16X4") => Cost::LutRam(6),
            (Self::Ecp5, "TRELLIS_FF") => Cost::Flop,
            (Self::Ecp5, "DP16KD" | "PDPW16KD") => Cost::RamBlocks(1),
            (Self::Ecp5, "PFUMX" | "L6MUX21") => Cost::Free,
            (Self::Xilinx, _) if cell.starts_with("LUT") || cell == "INV" => Cost::Luts(1),
            (Self::Xilinx, _) if cell.starts_with("FD") => Cost::Flop,
            (Self::Xilinx, "RAM32X1S" | "RAM64X1S") => Cost::LutRam(1),
            (Self::Xilinx, "RAM32X1D" | "RAM64X1D" | "RAM128X1S") => Cost::LutRam(2),
            (Self::Xilinx, "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S") => Cost::LutRam(4),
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
    let (mut luts, mut ram_luts, mut flops, mut ram_blocks) = (0, 0, 0, 0);
    for (cell, count) in cell_counts(folder)? {
        match family.cost(&cell) {
            Some(Cost::Luts(each)) => luts += each * count,
            Some(Cost::LutRam(each)) => ram_luts += each * count,
            Some(Cost::Flop) => flops += count,
            Some(Cost::RamBlocks(each)) => ram_blocks += each * count,
            Some(Cost::Free) => {}
            None => return Err(Error::Tool(format!("yosys left a {cell}, whose cost is unknown"))),
        }
    }
    Ok(Measurement {
        flops,
        luts: Some(luts + ram_luts),
        ram_luts: (ram_luts > 0).then_some(ram_luts),
        ram_blocks: Some(ram_blocks),
        ..Default::default()
    })
}
