//! The unit and its harness, made by Yosys into one and-inverter graph.

use std::ops::Range;

use askama::Template;

use super::aiger::Graph;
use super::claim::{self, Claim};
use crate::common::bits::index_bits;
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::{Limits, WorkFolder, YOSYS};
use crate::hardware::builder::UnitBuilder;
use crate::hardware::ports::Direction;
use crate::hardware::unit::{Options, Storage, Unit};

/// A signal that a counterexample shows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Signal {
    pub name: &'static str,
    pub bits: usize,
}

#[derive(Template)]
#[template(path = "testbenches/formal/harness.v")]
struct Harness<'a> {
    unit: &'a Unit,
    claim: &'a Claim<'a>,
    twin: Option<&'a Unit>,
    invariant: Option<&'a str>,
    shown: &'a [Signal],
}

impl Harness<'_> {
    fn shown_bits(&self) -> usize {
        self.shown.iter().map(|signal| signal.bits).sum()
    }

    /// The array in the unit that holds the state of each set.
    fn set_array(&self) -> &'static str {
        if self.unit.storage() == Storage::Ram { "ram" } else { "stored" }
    }
}

#[derive(Template)]
#[template(path = "testbenches/formal/model.ys")]
struct Script<'a> {
    name: &'a str,
    dialect: Dialect,
}

/// How to read a unit's source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Verilog-2005 that is spared the slow checks for loops and clashing drivers.
    Ours,
    Verilog,
    SystemVerilog,
}

/// `model.aig` in a work folder, and what each run of its outputs means.
pub(super) struct Model {
    pub graph: Graph,
    pub broken: Range<usize>,
    pub covered: Range<usize>,
    /// These signals come next, in order.
    pub shown: Vec<Signal>,
    /// Empty without an invariant.
    pub steps: Range<usize>,
}

impl Model {
    /// Yosys's refusal of the Verilog comes back as [`Error::Input`].
    pub fn build(
        unit: &Unit,
        verilog: &str,
        dialect: Dialect,
        invariant: Option<&str>,
        folder: &WorkFolder,
        limits: &Limits,
    ) -> Result<Self> {
        let claim = Claim::new(unit);
        let twin = claim::needs_twin(unit).then(|| twin_of(unit)).transpose()?;
        let shown = shown_signals(unit);
        let harness =
            Harness { unit, claim: &claim, twin: twin.as_ref(), invariant, shown: &shown };
        let twin_verilog = twin.as_ref().map(Unit::verilog).unwrap_or_default();
        let script = Script { name: unit.name(), dialect };
        folder.write("unit.v", verilog)?;
        folder
            .write("harness.v", format!("{}\n{twin_verilog}\n{harness}\n", claim::SPECIFICATION))?;
        folder.write("model.ys", format!("{script}\n"))?;

        // A port of the wrong width is only a warning to Yosys.
        let yosys = YOSYS.run(folder)?.args(["-q", "-e", "Resizing cell port", "model.ys"]);
        let finished = yosys.limits(limits).finish()?;
        if finished.log.contains("ERROR: Assertion failed: selection is not empty") {
            refuse!("it has a latch, or a register that does not take the rising edge of `clk`");
        } else if finished.log.contains("ERROR:") {
            let problems = finished.log.lines().filter(|line| line.starts_with("Warning: "));
            let problems =
                problems.filter(|line| line.contains("loop") || line.contains("drivers"));
            refuse!("{}", problems.take(3).fold(finished.complaint(), |all, one| all + "\n" + one));
        }
        finished.require_success()?;

        let graph = std::fs::read(folder.path().join("model.aig")).ok();
        let graph = graph.and_then(|bytes| Graph::parse(&bytes));
        let graph = graph.ok_or_else(|| Error::Tool("yosys left no readable model.aig".into()))?;
        let broken = 0..claim.rules.len();
        let covered = broken.end..broken.end + claim.covers.len();
        let steps = covered.end + harness.shown_bits()..graph.output_count();
        Ok(Self { graph, broken, covered, shown, steps })
    }
}

fn twin_of(unit: &Unit) -> Result<Unit> {
    let options = Options { sets: None, storage: Storage::Flops, ..unit.options().clone() };
    UnitBuilder::new(unit.scheme(), unit.ways(), options).name("prove_twin").build()
}

/// `rst` first, then the other ports, then what the specification makes of them.
fn shown_signals(unit: &Unit) -> Vec<Signal> {
    let ports = unit.ports().into_iter().filter(|port| !["clk", "rst"].contains(&port.name));
    let watched = unit.options().sets.map(|sets| ("watched", index_bits(sets)));
    let oldest = unit.scheme().is_exact().then(|| ("oldest", unit.way_bits()));
    let all = [("rst", 1)].into_iter().chain(ports.map(|port| (port.name, port.bits)));
    all.chain(watched).chain(oldest).map(|(name, bits)| Signal { name, bits }).collect()
}
