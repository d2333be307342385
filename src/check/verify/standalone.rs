//! A testbench that carries its own vectors, for any simulator.

use askama::Template;

use super::layout::Layout;
use super::plan;
use super::probe::Probe;
use super::settings::Simulator;
use super::subject::{Depth, Subject};
use super::vectors::{ANY, Recorder};
use crate::common::error::{Result, refuse};
use crate::hardware::options::Language;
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

#[derive(Template)]
#[template(path = "testbenches/standalone.vhd")]
struct VhdlSource<'a> {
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
        let is_vhdl = unit.language() == Language::Vhdl;
        let (depth, simulator) = if is_vhdl {
            (Depth::State, Simulator::Ghdl)
        } else {
            (Depth::Ports, Simulator::Icarus)
        };
        let probe = Probe::new(&Subject::new(unit, String::new(), depth), simulator);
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
        let flags = unit.command_words()[1..].join(" ");
        let command = format!("lrugen testbench {flags} --cycles {cycles} --seed {seed}");
        let probe_name = &format!("{}_probe", unit.name());
        let bench = match is_vhdl {
            true => VhdlSource { probe: &probe, probe_name, vectors, command }.to_string(),
            false => Source { probe: &probe, probe_name, vectors, command }.to_string(),
        };
        let verilog = format!(
            "{}{bench}\n",
            unit.header_comment(unit.language()).map_or(String::new(), |it| it + "\n")
        );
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
    let words = words.map(|(layout, digits)| (layout.bits(), fields(layout, digits)));
    match probe.unit.language() {
        Language::Vhdl => format!("x\"{}\"", words.map(|word| word.1).join("_")),
        _ => format!("{{{}}}", words.map(|(bits, digits)| format!("{bits}'h{digits}")).join(", ")),
    }
}

fn fields(layout: &Layout, digits: &str) -> String {
    layout.fields.iter().map(|field| &digits[field.digits.clone()]).collect::<Vec<_>>().join("_")
}
