//! The texts that different tools see in one user's file. Every line keeps its number in each.
//!
//! `preprocess` settles the macros. The rest works on the `code` that is left, through its
//! `processes` and `declarations`.

mod bounds;
mod code;
mod declarations;
mod hazards;
mod observers;
mod preprocess;
mod processes;
mod reports;
#[cfg(test)]
mod tests;

use super::scan::Scanner;
use crate::common::error::Result;
pub(super) use bounds::with_bounds_checked;
use code::line_ends;
pub(super) use hazards::first_hazard;
use preprocess::preprocess;
use reports::{without_assertions, without_reports};

const OF_SYNTHESIS: [&str; 2] = ["SYNTHESIS", "YOSYS"];
const OF_VERILATOR: [&str; 4] = ["VERILATOR", "verilator", "verilator3", "SYSTEMVERILOG"];
const OF_ICARUS: [&str; 1] = ["__ICARUS__"];
/// Each simulator, and the macros that only it defines.
const SIMULATORS: [(&str, &[&str]); 7] = [
    ("a simulator", &[]),
    ("Verilator", &OF_VERILATOR),
    ("Icarus", &OF_ICARUS),
    ("VCS", &["VCS"]),
    ("Questa", &["MODEL_TECH", "QUESTA"]),
    ("Xcelium", &["XCELIUM", "INCA"]),
    ("Vivado's simulator", &["XILINX_SIMULATOR"]),
];
/// A comment with one of these before `translate_off` hides text from synthesis.
const PRAGMAS: [&str; 4] = ["synopsys", "synthesis", "pragma", "cadence"];

/// The hardware, as one kind of tool takes it to be.
pub(crate) struct Reading {
    pub reader: &'static str,
    pub verilog: String,
}

/// What synthesis reads, less messages and assertions.
pub(super) fn for_synthesis(text: &str) -> Result<String> {
    Ok(without_reports(&without_pragmas(&without_hidden(&preprocess(text, &OF_SYNTHESIS)?))))
}

pub(super) fn for_verilator_without_assertions(text: &str) -> Result<String> {
    Ok(without_assertions(&preprocess(text, &OF_VERILATOR)?))
}

pub(super) fn for_icarus_without_assertions(text: &str) -> Result<String> {
    Ok(without_assertions(&preprocess(text, &OF_ICARUS)?))
}

/// The readings in which a simulator may see other hardware than synthesis does.
pub(super) fn of_simulators(text: &str) -> Result<Vec<Reading>> {
    let (hardware, mut readings) = (for_synthesis(text)?, Vec::<Reading>::new());
    for (reader, macros) in SIMULATORS {
        if macros.is_empty() || macros.iter().any(|name| text.contains(name)) {
            let verilog = without_reports(&without_pragmas(&preprocess(text, macros)?));
            let is_new = verilog != hardware && readings.iter().all(|it| it.verilog != verilog);
            if is_new && !observers::only_observes(&verilog, &hardware) {
                readings.push(Reading { reader, verilog });
            }
        }
    }
    Ok(readings)
}

/// Yosys would obey them by itself.
fn without_pragmas(text: &str) -> String {
    text.replace("translate_o", "translated_o")
}

/// Blanks each token between `translate_off` and `translate_on`.
fn without_hidden(text: &str) -> String {
    let (mut out, mut copied, mut is_hidden) = (String::new(), 0, false);
    for (_, place) in Scanner::new(text) {
        let comments = &text[copied..place.start];
        for (at, word) in comments.match_indices("translate_o") {
            if PRAGMAS.iter().any(|pragma| comments[..at].trim_end().ends_with(pragma)) {
                is_hidden = comments[at + word.len()..].starts_with("ff");
            }
        }
        out += comments;
        copied = place.end;
        out += &if is_hidden { line_ends(&text[place]) } else { text[place].to_owned() };
    }
    out + &text[copied..]
}
