//! A testbench that carries its own vectors, for any simulator.

use askama::Template;

use super::layout::Layout;
use super::plan;
use super::probe::Probe;
use super::settings::Simulator;
use super::subject::{Depth, Subject};
use super::vectors::{ANY, Recorder};
use crate::common::error::{Result, refuse};
use crate::common::report::shell_words;
use crate::hardware::unit::Unit;

const DEFAULT_CYCLES: usize = 2000;
const MAX_CYCLES: u64 = 1_000_000;
/// The text is built in memory, and a simulator must then compile it.
const MAX_VECTOR_MEBIBYTES: u64 = 128;

#[derive(Template)]
#[template(path = "testbenches/standalone.v")]
struct Source<'a> {
    probe: &'a Probe,
    probe_name: &'a str,
    vectors: Vec<String>,
    command: String,
}

pub(crate) struct Testbench {
    pub top: String,
    pub cycles: u64,
    pub verilog: String,
}

impl Testbench {
    pub fn new(unit: &Unit, cycles: Option<u64>, seed: u64) -> Result<Self> {
        let cycles = cycles.unwrap_or(plan::fewest_useful_cycles(unit).max(DEFAULT_CYCLES) as u64);
        plan::check_cycles(unit, cycles)?;
        if cycles > MAX_CYCLES {
            refuse!(
                "a testbench holds at most {MAX_CYCLES} cycles, not {cycles}. \
                 Lower --cycles or --sets, or use `lrugen verify`"
            );
        }
        let subject = Subject::new(unit, String::new(), Depth::Ports);
        let probe = Probe::new(&subject, Simulator::Icarus);
        let digits = probe.stimulus.digits() + 2 * probe.observed.digits();
        let most = (MAX_VECTOR_MEBIBYTES << 20) / digits as u64;
        if cycles > most {
            refuse!(
                "{cycles} cycles of this unit would take over {MAX_VECTOR_MEBIBYTES} MiB of vectors. \
                 Give --cycles {most} or fewer, or use `lrugen verify`"
            );
        }
        let mut lines = Vec::new();
        Recorder::generate(&probe, seed, cycles, &mut lines).expect("memory can be written");
        let vectors =
            String::from_utf8_lossy(&lines).lines().map(|line| vector(&probe, line)).collect();
        let command = format!(
            "lrugen testbench {} --cycles {cycles} --seed {seed}",
            shell_words(unit.arguments())
        );
        let probe_name = &format!("{}_probe", unit.name());
        let verilog = format!("{}\n", Source { probe: &probe, probe_name, vectors, command });
        Ok(Self { top: format!("{}_tb", unit.name()), cycles, verilog })
    }
}

/// One line of vectors as `{stimulus, expected, checked}`.
fn vector(probe: &Probe, line: &str) -> String {
    let (stimulus, expected) = line.split_once(' ').expect("a vector has two words");
    let (expected, checked): (String, String) = (expected.chars())
        .map(|digit| if digit == char::from(ANY) { ('0', '0') } else { (digit, 'f') })
        .unzip();
    let observed = &probe.observed;
    let words = [(&probe.stimulus, stimulus), (observed, &expected), (observed, &checked)];
    format!("{{{}}}", words.map(|(layout, digits)| literal(layout, digits)).join(", "))
}

fn literal(layout: &Layout, digits: &str) -> String {
    let fields: Vec<&str> =
        layout.fields.iter().map(|field| &digits[field.digits.clone()]).collect();
    format!("{}'h{}", layout.bits(), fields.join("_"))
}
