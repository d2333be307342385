//! Compares what a simulation prints with what its vectors expect.

use std::fmt;
use std::io::{self, BufRead};

use super::any_start::Referee;
use super::layout::Field;
use super::probe::Probe;
use super::vectors::ANY;
use crate::common::input::quote;

/// Starts each observation in a simulation's output.
pub(super) const MARK: u8 = 1;
/// A wider value is shown only around its first wrong digit.
const DIGITS_SHOWN: usize = 64;
const WAYS_SHOWN: usize = 16;

/// The first cycle in which the hardware and the model differ.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Mismatch {
    /// Cycle 0 is the reset at power-on.
    pub cycle: u64,
    pub inputs: String,
    /// The inputs of the cycle before, whose edge made the state.
    pub inputs_before: String,
    /// At least one, ports first.
    pub differences: Vec<Difference>,
    /// The same traffic passes if any order after reset is right.
    pub only_start_differs: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Difference {
    pub signal: String,
    pub expected: String,
    pub actual: String,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "mismatch in cycle {}", self.cycle)?;
        for Difference { signal, expected, actual } in &self.differences {
            write!(out, "\n  {signal} is {actual}, expected {expected}")?;
        }
        write!(out, "\n  inputs:        {}", self.inputs)?;
        write!(out, "\n  cycle before:  {}", self.inputs_before)?;
        if self.only_start_differs {
            out.write_str(
                "\n  note:          only its order after reset differs from ours, which starts at \
                 way 0. If any order will do, add --any-start",
            )?;
        }
        Ok(())
    }
}

/// How far a simulation agreed with its vectors.
pub(super) struct Comparison {
    pub cycles_matched: u64,
    pub mismatch: Option<Mismatch>,
    /// The last line that the design printed itself.
    pub last_remark: String,
}

/// Reads to the end of `printed`, or to the first mismatch.
pub(super) fn compare(
    probe: &Probe,
    mut vectors: impl BufRead,
    mut printed: impl BufRead,
) -> io::Result<Comparison> {
    let (mut line, mut vector, mut vector_before) = (Vec::new(), Vec::new(), Vec::new());
    let mut result = Comparison { cycles_matched: 0, mismatch: None, last_remark: String::new() };
    let (expected_at, digits) = (probe.stimulus.digits() + 1, probe.observed.digits());
    let mut referee = probe.any_start.then(|| Referee::new(probe));
    loop {
        line.clear();
        if printed.read_until(b'\n', &mut line)? == 0 {
            return Ok(result);
        }
        let start = line.len().checked_sub(digits + 2).filter(|&start| line[start] == MARK);
        let Some(start) = start else {
            // Verilator follows the message of a failed assertion with this word.
            if !line.starts_with(b"Aborting") {
                result.last_remark = quote(line.trim_ascii());
            }
            continue;
        };
        std::mem::swap(&mut vector, &mut vector_before);
        vector.resize(expected_at + digits + 1, 0);
        vectors.read_exact(&mut vector)?;
        let (expected, actual) = (&vector[expected_at..][..digits], &line[start + 1..][..digits]);
        let mut differences = differences(probe, expected, actual);
        if let Some(referee) = &mut referee {
            differences.retain(|difference| !difference.signal.starts_with("victim"));
            let wrong = referee.judge(&vector, actual);
            differences.splice(0..0, wrong.map(|allowed| wrong_victim(probe, &allowed, actual)));
        }
        if !differences.is_empty() {
            result.mismatch = Some(Mismatch {
                cycle: result.cycles_matched,
                inputs: describe_inputs(probe, &vector),
                inputs_before: describe_inputs(probe, &vector_before),
                differences,
                only_start_differs: false,
            });
            return Ok(result);
        }
        result.cycles_matched += 1;
    }
}

fn differences(probe: &Probe, expected: &[u8], actual: &[u8]) -> Vec<Difference> {
    if expected == actual {
        return Vec::new();
    }
    let difference = |field: &Field| {
        let (expected, actual) = (&expected[field.digits.clone()], &actual[field.digits.clone()]);
        let wrong =
            expected.iter().zip(actual).position(|(&want, &got)| want != ANY && want != got)?;
        let start = wrong.min(expected.len().saturating_sub(DIGITS_SHOWN));
        let end = expected.len().min(start + DIGITS_SHOWN);
        let low = (expected.len() - end) * 4;
        let bits = (field.bits - low).min((end - start) * 4);
        let signal = match bits == field.bits {
            true => field.name.to_owned(),
            false => format!("{}[{}:{low}]", field.name, low + bits - 1),
        };
        let show = |digits: &[u8]| value(probe, field.name, bits, &digits[start..end]);
        Some(Difference { signal, expected: show(expected), actual: show(actual) })
    };
    probe.observed.fields.iter().filter_map(difference).collect()
}

fn wrong_victim(probe: &Probe, allowed: &[usize], actual: &[u8]) -> Difference {
    let field = probe.observed.find("victim").expect("every unit has a victim");
    let ways: Vec<String> = allowed.iter().take(WAYS_SHOWN).map(usize::to_string).collect();
    let more = if allowed.len() > WAYS_SHOWN { ", ..." } else { "" };
    Difference {
        signal: field.name.to_owned(),
        expected: match &ways[..] {
            [only] => format!("way {only}"),
            _ if !probe.unit.scheme().is_exact() => format!("one of {}{more}", ways.join(", ")),
            _ => format!("a way not yet touched: {}{more}", ways.join(", ")),
        },
        actual: value(probe, field.name, field.bits, &actual[field.digits.clone()]),
    }
}

fn describe_inputs(probe: &Probe, vector: &[u8]) -> String {
    let describe = |field: &Field| {
        let digits = vector.get(field.digits.clone())?;
        match field.name {
            "settling" | "may_write" => None,
            "unknown" => (digits == b"1").then(|| "(X on inputs that are ignored)".to_owned()),
            "reset_pulse" => (digits == b"1").then(|| "(reset pulsed between edges)".to_owned()),
            "rst" if probe.unit.options().reset.is_low() => {
                Some(format!("rst_n={}", u8::from(digits == b"0")))
            }
            name => Some(format!("{name}={}", value(probe, name, field.bits, digits))),
        }
    };
    probe.stimulus.fields.iter().filter_map(describe).collect::<Vec<_>>().join(" ")
}

/// A number in decimal; a mask, a state or an unknown value as a Verilog literal.
fn value(probe: &Probe, signal: &str, bits: usize, digits: &[u8]) -> String {
    let digits = String::from_utf8_lossy(digits);
    let is_number = match signal {
        "way" | "victim" => !probe.unit.options().one_hot && bits == probe.unit.way_bits(),
        "touch_set" => probe.unit.access_ports() == 1,
        _ => signal == "set_index" || bits == 1,
    };
    match u64::from_str_radix(&digits, 16) {
        Ok(number) if is_number => number.to_string(),
        _ => format!("{bits}'h{digits}"),
    }
}
