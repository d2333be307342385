//! The files and commands that measure one design. They alone decide the result.

use std::borrow::Cow;
use std::collections::BTreeMap;

use askama::Template;
use serde::Deserialize;

use crate::common::error::{Error, Result};
use crate::common::tool::{Finished, Limits, Tool, WorkFolder, YOSYS};

/// One tool, and its arguments.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step(pub Tool, pub &'static [&'static str]);

/// With `--power`, it comes first.
pub(super) const ELABORATION: Step = Step(YOSYS, &["-s", "logic.ys"]);
pub(super) const SYNTHESIS: Step = Step(YOSYS, &["-s", "synth.ys"]);

impl Step {
    pub fn run(self, folder: &WorkFolder, limits: &Limits) -> Result<Finished> {
        self.0.run(folder)?.args(self.1).limits(limits).finish()
    }
}

/// Input files by name.
pub(super) type Files<'a> = Vec<(&'static str, Cow<'a, str>)>;

/// A shell script that repeats `steps` in a kept folder.
#[derive(Template)]
#[template(path = "synth/run.sh")]
pub(super) struct Rerun {
    pub steps: Vec<Step>,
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

/// How many of all the `flops` are the registers round the unit.
pub(super) fn harness_flops(flops: u64, folder: &WorkFolder) -> Result<u64> {
    let text = folder.read("border.txt")?;
    (text.split_whitespace().next().and_then(|count| count.parse().ok()))
        .filter(|&count| count <= flops)
        .ok_or_else(|| unreadable("the number of harness registers", "border.txt"))
}
