//! `lrugen` with no subcommand: Verilog for one unit.

use std::path::Path;

use super::Verdict;
use super::options::OneUnit;
use crate::error::Result;
use crate::output;

pub(super) fn run(unit: &OneUnit, file: Option<&Path>) -> Result<Verdict> {
    let verilog = unit.unit()?.verilog();
    match file {
        Some(file) if file != Path::new("-") => output::write_file(file, verilog)?,
        _ => output::print(&verilog)?,
    }
    Ok(Verdict::Passed)
}
