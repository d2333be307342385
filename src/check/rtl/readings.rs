//! The texts that different tools see in one user's file.

use super::dialect::{Dialect, Reader};
use super::netlist::{Expanded, Parsed};
use super::reports::{for_synthesis, without_assertions, without_hidden};
use super::values::Parameter;
use crate::common::error::Result;
use crate::common::tool::{Limits, VERILATOR};

const OF_SYNTHESIS: &[&str] = &["SYNTHESIS", "YOSYS"];
const OF_VERILATOR: &[&str] = &["VERILATOR", "verilator", "verilator3", "SYSTEMVERILOG"];
const OF_ICARUS: &[&str] = &["__ICARUS__"];
const SYNTHESIS: &str = "synthesis";
/// Each kind of tool, and the macros that only it defines.
const READERS: [(&str, &[&str]); 8] = [
    ("a simulator", &[]),
    ("Verilator", OF_VERILATOR),
    ("Icarus", OF_ICARUS),
    ("VCS", &["VCS"]),
    ("Questa", &["MODEL_TECH", "QUESTA"]),
    ("Xcelium", &["XCELIUM", "INCA"]),
    ("Vivado's simulator", &["XILINX_SIMULATOR"]),
    (SYNTHESIS, OF_SYNTHESIS),
];

/// The module, as one kind of tool takes it to be.
pub(crate) struct Reading {
    pub reader: &'static str,
    /// Its typed tree, or Verilator's complaint.
    pub parsed: Result<Parsed, String>,
    /// Without macros, so that any tool reads it so.
    pub(super) text: String,
}

/// What a tool is given. Every line keeps its number in each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    AsWritten,
    WithoutReports,
    /// With Verilator's help, also without those that macros hold.
    Expanded,
}

impl Form {
    /// Those to try, until the tool takes one.
    pub fn for_reader(reader: Reader) -> &'static [Self] {
        match reader {
            Reader::Tree => &[Self::AsWritten],
            Reader::Yosys => &[Self::WithoutReports, Self::Expanded],
            _ => &[Self::AsWritten, Self::WithoutReports, Self::Expanded],
        }
    }

    pub fn of(self, text: &str, reader: Reader, limits: &Limits) -> Result<Option<String>> {
        let (strip, macros): (fn(&str) -> String, _) = match reader {
            Reader::Yosys => (for_synthesis, OF_SYNTHESIS),
            Reader::Icarus => (without_assertions, OF_ICARUS),
            _ => (without_assertions, OF_VERILATOR),
        };
        Ok(match self {
            Self::AsWritten => Some(text.to_owned()),
            Self::WithoutReports => Some(strip(text)),
            Self::Expanded if !text.contains("`define") || VERILATOR.require().is_err() => None,
            Self::Expanded => {
                expand(text, macros, limits)?.ok().map(|it| strip(&it.on_original_lines()))
            }
        })
    }
}

fn expand(text: &str, macros: &[&str], limits: &Limits) -> Result<Result<Expanded, String>> {
    match macros == OF_SYNTHESIS {
        true => Expanded::of(&without_hidden(text), macros, limits),
        false => Expanded::of(text, macros, limits),
    }
}

fn parse(
    expanded: &Expanded,
    top: &str,
    overrides: &[Parameter],
    limits: &Limits,
) -> Result<Result<Parsed, String>> {
    let complaint = match expanded.parse(Dialect::SystemVerilog, top, overrides, limits)? {
        Err(complaint) => complaint,
        parsed => return Ok(parsed),
    };
    let stripped = expanded.edited(without_assertions);
    let complaint = match stripped.has_same_code(expanded) {
        true => complaint,
        false => match stripped.parse(Dialect::SystemVerilog, top, overrides, limits)? {
            Err(complaint) => complaint,
            parsed => return Ok(parsed),
        },
    };
    Ok(expanded.parse(Dialect::Verilog, top, overrides, limits)?.map_err(|_| complaint))
}

/// The tree of `top` as Verilator itself reads it, or its complaint.
pub(super) fn tree(
    text: &str,
    top: &str,
    overrides: &[Parameter],
    limits: &Limits,
) -> Result<Result<Parsed, String>> {
    match expand(text, OF_VERILATOR, limits)? {
        Ok(expanded) => parse(&expanded, top, overrides, limits),
        Err(complaint) => Ok(Err(complaint)),
    }
}

/// Each reading whose code differs from those before it.
pub(super) fn all(text: &str, top: &str, limits: &Limits) -> Result<Vec<Reading>> {
    let (mut seen, mut readings) = (Vec::<Expanded>::new(), Vec::new());
    for (reader, macros) in READERS {
        let may_differ = macros.iter().any(|name| text.contains(name))
            || (reader == SYNTHESIS && text.contains("translate_off"));
        if !macros.is_empty() && !may_differ {
            continue;
        }
        let (parsed, text) = match expand(text, macros, limits)? {
            Ok(expanded) if seen.iter().any(|other| other.has_same_code(&expanded)) => continue,
            Ok(expanded) => {
                let read = (parse(&expanded, top, &[], limits)?, expanded.on_original_lines());
                seen.push(expanded);
                read
            }
            Err(complaint) => (Err(complaint), String::new()),
        };
        readings.push(Reading { reader, parsed, text });
    }
    Ok(readings)
}

impl Reading {
    pub fn is_of_synthesis(&self) -> bool {
        self.reader == SYNTHESIS
    }
}
