//! The files and commands that measure one design. They alone decide the result.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::report::shell_words;
use crate::tool::{Finished, Limits, Tool, WorkFolder, YOSYS};

/// Everything that a tool writes and a flow reads back.
const RESULTS: [&str; 6] =
    ["cells.json", "border.txt", "ram.txt", "netlist.v", "netlist.json", "route.json"];

/// One tool, and its arguments.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step(pub Tool, pub &'static [&'static str]);

pub(super) const SYNTHESIS: Step = Step(YOSYS, &["-s", "synth.ys"]);

impl Step {
    pub fn run(self, folder: &WorkFolder, limits: &Limits) -> Result<Finished> {
        self.0.run(folder)?.args(self.1).limits(limits).finish()
    }
}

/// Input files by name.
pub(super) type Files<'a> = Vec<(&'static str, Cow<'a, str>)>;

/// A shell script that repeats `steps` in a kept folder.
pub(super) fn rerun_script(steps: &[Step]) -> String {
    let line = |Step(tool, arguments): &Step| {
        format!("\"${{{}:-{}}}\" {}\n", tool.variable, tool.program, shell_words(*arguments))
    };
    let lines: String = steps.iter().map(line).collect();
    format!("#!/bin/sh\nset -e\ncd \"$(dirname \"$0\")\"\nexport TMPDIR=.\n{lines}")
}

pub(super) fn set_up(folder: &WorkFolder, files: &Files) -> Result<()> {
    // In a kept folder, an earlier run's result must not pass for this one's.
    for name in RESULTS {
        let _ = std::fs::remove_file(folder.path().join(name));
    }
    files.iter().try_for_each(|(name, text)| folder.write(name, text.as_bytes()))
}

/// The error for a figure that a tool's output lacks.
pub(super) fn unreadable(figure: &str, file: &str) -> Error {
    Error::Tool(format!("cannot read {figure} from {file}. Run with --keep DIR to see the file"))
}

/// How many cells of each type Yosys counted in the top module.
pub(super) fn cell_counts(folder: &WorkFolder) -> Result<BTreeMap<String, u64>> {
    #[derive(Deserialize)]
    struct Report {
        design: Totals,
    }
    #[derive(Deserialize)]
    struct Totals {
        num_cells_by_type: BTreeMap<String, u64>,
    }
    let report: Report = serde_json::from_str(&folder.read("cells.json")?)
        .map_err(|_| unreadable("the cell counts", "cells.json"))?;
    let mut counts = report.design.num_cells_by_type;
    // Newer versions leave these markers where a module was flattened.
    counts.remove("$scopeinfo");
    Ok(counts)
}
