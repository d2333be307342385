//! The unit and its harness, made by Yosys into one and-inverter graph.

use std::collections::BTreeSet;
use std::ops::Range;

use askama::Template;

use super::aiger::Graph;
use super::claim::Claim;
use super::design::{self, Design};
use super::flaws;
use super::specification::{self, Specification};
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::{Limits, WorkFolder, YOSYS};

macro_rules! maps {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../testbenches/formal/maps/", $name)))),*]
    };
}
const MAPS: [(&str, &str); 5] =
    maps!("buffer.v", "memory.v", "parts.v", "registers.v", "unknowns.v");

#[derive(Debug, Clone, Copy)]
pub(super) struct Signal {
    pub name: &'static str,
    pub bits: usize,
}

#[derive(Template)]
#[template(path = "testbenches/formal/harness.v")]
struct Harness<'a> {
    claim: &'a Claim<'a>,
    invariant: Option<&'a str>,
    /// More Verilog, for a user's module.
    clues: &'a str,
    /// What a counterexample shows.
    shown: Vec<Signal>,
}

impl Harness<'_> {
    fn shown_bits(&self) -> usize {
        self.shown.iter().map(|signal| signal.bits).sum()
    }

    /// The unit's inputs, then those that only the harness has.
    fn inputs(&self) -> Vec<Signal> {
        let claim = self.claim;
        let own = [
            ("clk", 1, !claim.has_port("clk")),
            ("rst", 1, !claim.has_port("clk")),
            ("pick", claim.unit.set_bits(), true),
            ("clocked", 1, claim.may_skip_edges()),
            ("unread", claim.state_bits(), claim.has_port("write_mask")),
        ];
        let own = own.into_iter().filter(|input| input.2).map(|(name, bits, _)| (name, bits));
        let all = claim.free_inputs().map(|port| (port.name, port.bits)).chain(own);
        all.map(|(name, bits)| Signal { name, bits }).collect()
    }
}

#[derive(Template)]
#[template(path = "testbenches/formal/model.ys")]
struct Script<'a> {
    design: &'a Design<'a>,
    claim: &'a Claim<'a>,
    followed: usize,
}

/// How much of a memory with a word for each set is modelled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// The watched set's word. A proof holds for the whole, but a counterexample may not.
    OneSet,
    Whole,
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
    /// A refusal of a user's Verilog comes back as [`Error::Input`].
    pub fn build(
        design: &Design,
        claim: &Claim,
        extent: Extent,
        invariant: Option<&str>,
        folder: &WorkFolder,
        limits: &Limits,
    ) -> Result<Self> {
        let harness = Harness { claim, invariant, clues: "", shown: shown_signals(claim) };
        Self::of_harness(design, harness, extent, folder, limits)
    }

    /// With `clues` in the harness, and these signals of theirs shown too.
    pub fn with_clues(
        design: &Design,
        claim: &Claim,
        (clues, signals): (&str, &[Signal]),
        folder: &WorkFolder,
        limits: &Limits,
    ) -> Result<Self> {
        let shown = [&shown_signals(claim), signals].concat();
        let harness = Harness { claim, invariant: None, clues, shown };
        Self::of_harness(design, harness, Extent::Whole, folder, limits)
    }

    fn of_harness(
        design: &Design,
        harness: Harness,
        extent: Extent,
        folder: &WorkFolder,
        limits: &Limits,
    ) -> Result<Self> {
        let claim = harness.claim;
        let specification = Specification::new(claim.unit, "prove", "posedge clk");
        folder.write("harness.v", format!("{specification}\n\n{harness}\n"))?;
        let followed = if extent == Extent::OneSet { claim.unit.sets() } else { 0 };
        folder.write(design::FILE, &design.verilog)?;
        folder.write("model.ys", format!("{}\n", Script { design, claim, followed }))?;
        MAPS.iter().try_for_each(|(name, text)| folder.write(name, text))?;

        let finished = YOSYS.run(folder)?.args(["-q", "model.ys"]).limits(limits).finish()?;
        if let Some(module) = design.users {
            let complaint = || finished.log.contains("ERROR:").then(|| finished.complaint());
            if let Some(flaw) = flaws::find(&finished.log).or_else(complaint) {
                refuse!("{}", module.explain(&flaw, design::FILE));
            }
        }
        finished.require_success()?;

        let graph = Graph::read(&folder.path().join("model.aig"));
        let graph = graph.ok_or_else(|| Error::Tool("yosys left no readable model.aig".into()))?;
        let broken = 0..claim.rules.len();
        let covered = broken.end..broken.end + claim.covers.len();
        let steps = covered.end + harness.shown_bits()..graph.output_count();
        Ok(Self { graph, broken, covered, shown: harness.shown, steps })
    }

    /// The outputs that show the signal `name`, the lowest bit first; none if it is not shown.
    pub fn outputs_of(&self, name: &str) -> Range<usize> {
        let mut start = self.covered.end;
        for signal in &self.shown {
            if signal.name == name {
                return start..start + signal.bits;
            }
            start += signal.bits;
        }
        0..0
    }

    /// Where the bits of the port `name` are among the graph's inputs.
    pub fn inputs_behind(&self, name: &str) -> Vec<usize> {
        self.outputs_of(name).filter_map(|output| self.graph.input_behind(output)).collect()
    }

    /// Counts the unit's input bits, and refuses unless each is an input of the graph that no
    /// other shares. Then they take every value together, in every cycle.
    pub fn free_input_bits(&self, claim: &Claim) -> Result<usize> {
        let mut taken = BTreeSet::new();
        for port in claim.free_inputs() {
            for (bit, output) in self.outputs_of(port.name).enumerate() {
                if !self.graph.input_behind(output).is_some_and(|input| taken.insert(input)) {
                    refuse!(
                        "bit {bit} of the input `{}` cannot take every value, as the module drives \
                         it too. Remove that driver",
                        port.name
                    );
                }
            }
        }
        Ok(taken.len())
    }
}

/// The reset first, then the other ports, then what the specification makes of them.
fn shown_signals(claim: &Claim) -> Vec<Signal> {
    let unit = claim.unit;
    let reset = if claim.has_port("rst_n") { "rst_n" } else { "rst" };
    let ports = claim.ports.iter().filter(|port| !["clk", reset].contains(&port.name));
    let ports = ports.filter(|port| claim.has_port(port.name));
    let derived = [
        ("tick", 1, claim.may_skip_edges()),
        ("unread", claim.state_bits(), claim.has_port("write_mask")),
        ("watched", unit.set_bits(), claim.has_port("set_index")),
        (claim.expected(), unit.way_bits(), true),
    ];
    let derived = derived.into_iter().filter(|row| row.2).map(|(name, bits, _)| (name, bits));
    let all = [(reset, 1)].into_iter().chain(ports.map(|port| (port.name, port.bits)));
    all.chain(derived).map(|(name, bits)| Signal { name, bits }).collect()
}
