//! The questions that ABC is asked about a model.

use std::ops::Range;

use super::aiger::Graph;
use super::model::Model;
use crate::common::error::{Error, Result};
use crate::common::tool::{ABC, Limits, WorkFolder};

const WITNESS: &str = "witness.txt";
const REDUCED: &str = "reduced.aig";
/// ABC exits with 0 whatever happens, but says one of these if it has done as it was asked.
const ENDINGS: [&str; 6] = [
    "No output asserted",
    "was asserted in frame",
    "reachable states",
    "combinational network",
    "Property proved",
    "Property UNDECIDED",
];

/// What a search for a broken rule found.
pub(super) enum Search {
    /// No rule is ever broken.
    Never,
    /// None is broken in this many cycles from power-up.
    NotWithin(usize),
    /// These inputs, cycle by cycle, break one.
    Found(Vec<Vec<bool>>),
}

pub(super) struct Solver<'a> {
    pub model: &'a Model,
    pub folder: &'a WorkFolder,
}

impl Solver<'_> {
    /// Whether every induction step holds, if that is decided in time. Each is its own SAT problem,
    /// helped by those before. A graph that is `balanced` first leads the solver another way.
    pub fn is_inductive(&self, balanced: bool, limits: &Limits) -> Result<Option<bool>> {
        let engine = if balanced { "balance; bmc3 -g -F 2" } else { "bmc3 -g -F 2" };
        let log = self.ask(&self.model.steps, engine, limits)?;
        let holds = log.contains("No output asserted in 2 frames");
        Ok((holds || log.contains("was asserted in frame")).then_some(holds))
    }

    /// Whether some inputs raise the cover with this index within `cycles`.
    pub fn reaches(&self, cover: usize, cycles: usize, limits: &Limits) -> Result<bool> {
        let output = self.model.covered.start + cover;
        let log = self.ask(&(output..output + 1), &format!("bmc3 -g -F {cycles}"), limits)?;
        Ok(log.contains("was asserted in frame"))
    }

    /// Bounded model checking, which finds a shortest counterexample.
    pub fn search(&self, cycles: usize, limits: &Limits) -> Result<Search> {
        let engine = format!("bmc3 -g -v -F {cycles}; write_cex -a {WITNESS}");
        let log = self.ask(&self.model.broken, &engine, limits)?;
        if log.contains("was asserted in frame") {
            return self.witness();
        }
        // ABC prints a line for each cycle that it has cleared, numbered from 0.
        let cleared = |line: &str| line.split_once(" + : ")?.0.trim().parse::<usize>().ok();
        Ok(Search::NotWithin(log.lines().filter_map(cleared).max().map_or(0, |last| last + 1)))
    }

    /// Property-directed reachability, which looks for an invariant of its own.
    pub fn decide(&self, limits: &Limits) -> Result<Search> {
        let engine = format!("scorr; write_aiger {REDUCED}; pdr; write_cex -a {WITNESS}");
        let reduced = self.folder.path().join(REDUCED);
        // A kept folder may hold one from another model.
        self.folder.write(REDUCED, "")?;
        let log = self.ask(&self.model.broken, &engine, limits)?;
        if log.contains("was asserted in frame") {
            return self.witness();
        }
        // Newer versions call it undecided when the reduction has left nothing to prove.
        let holds = log.contains("Property proved")
            || Graph::read(&reduced).is_some_and(|graph| graph.is_silent());
        Ok(if holds { Search::Never } else { Search::NotWithin(0) })
    }

    fn ask(&self, outputs: &Range<usize>, engine: &str, limits: &Limits) -> Result<String> {
        let question = self.model.graph.with_outputs(outputs.clone());
        ask(&question, &format!("scleanup; {engine}"), self.folder, limits)
    }

    /// A line for the latches, and then one for each cycle's inputs.
    fn witness(&self) -> Result<Search> {
        let text = self.folder.read(WITNESS)?;
        let bits = |line: &str| -> Vec<bool> {
            line.chars().take_while(char::is_ascii_digit).map(|digit| digit == '1').collect()
        };
        let cycles = text.lines().skip(1).map(bits);
        Ok(Search::Found(
            cycles.filter(|inputs| inputs.len() == self.model.graph.input_count()).collect(),
        ))
    }
}

/// Some outputs that can be 1 in the first cycle, if that is decided in time. If none are listed,
/// none can. Gates are merged first if the graph `is_miter`, and one such output is then enough.
pub(super) fn possible(
    graph: &Graph,
    is_miter: bool,
    folder: &WorkFolder,
    limits: &Limits,
) -> Result<Option<Vec<usize>>> {
    if graph.is_silent() {
        return Ok(Some(Vec::new()));
    }
    // With -g, ABC crashes on -a unless it has -x too.
    let engine =
        if is_miter { "&get; &fraig -x; &put; bmc3 -g -F 1" } else { "bmc3 -g -a -x -F 1" };
    let log = ask(&graph.with_outputs(0..graph.output_count()), engine, folder, limits)?;
    let output = |line: &str| {
        let before = line.split_once("was asserted in frame")?.0;
        before.split_once("Output ")?.1.split_whitespace().next()?.parse().ok()
    };
    let found: Vec<usize> = log.lines().filter_map(output).collect();
    Ok((!found.is_empty() || log.contains("No output asserted in 1 frames")).then_some(found))
}

/// ABC's log, or as much as it had written when its time ran out.
fn ask(question: &[u8], engine: &str, folder: &WorkFolder, limits: &Limits) -> Result<String> {
    folder.write("question.aig", question)?;
    let script = format!("read_aiger question.aig; {engine}");
    match ABC.run(folder)?.args(["-s", "-q", &script]).limits(limits).succeed() {
        Ok(finished) if ENDINGS.iter().any(|it| finished.log.contains(it)) => Ok(finished.log),
        Ok(finished) => Err(Error::Tool(format!(
            "{} gave no verdict. Name another in --{}. It said:\n{}",
            ABC.program,
            ABC.flag,
            finished.complaint()
        ))),
        Err(Error::Timeout(_)) => folder.read(&format!("{}.log", ABC.program)),
        Err(other) => Err(other),
    }
}
