//! A generated unit as Yosys can read it. VHDL goes through GHDL first.

use crate::common::error::{Error, Result};
use crate::common::tool::{Limits, WorkFolder, vhdl_to_verilog};
use crate::hardware::options::Language;
use crate::hardware::unit::Unit;

pub(crate) const VHDL_FILE: &str = "unit.vhd";

/// The text of `written`, less any clock gate. For VHDL that is a netlist, with the generics at the sizes of `unit`.
pub(crate) fn yosys_text(unit: &Unit, written: &Unit, limits: &Limits) -> Result<String> {
    if written.language() != Language::Vhdl {
        return Ok(written.source_without_gate());
    }
    let folder = WorkFolder::temporary()?;
    folder.write(VHDL_FILE, written.source_without_gate())?;
    let generics =
        unit.parameters().into_iter().map(|it| (it.name.to_owned(), it.default.to_string()));
    let generics: Vec<_> = generics.collect();
    // The text is ours, so a refusal is not the user's fault.
    vhdl_to_verilog(&folder, &[VHDL_FILE], written.name(), &generics, limits).map_err(|it| match it
    {
        Error::Input(why) => Error::Tool(why),
        other => other,
    })
}

/// The flag of `read_verilog` that [`yosys_text`] needs.
pub(crate) fn dialect_flag(unit: &Unit) -> &'static str {
    if unit.language() == Language::SystemVerilog { " -sv" } else { "" }
}
