//! A module's ports, from the lines in which each tool lists them.

use super::netlist::Parsed;
use crate::hardware::ports::Direction;

/// A port as a tool reports it. An `inout` counts as an input.
#[derive(Debug, Clone)]
pub(super) struct FoundPort {
    pub name: String,
    pub direction: Direction,
    pub bits: usize,
}

impl FoundPort {
    pub fn new(name: &str, is_output: bool, bits: usize) -> Self {
        let direction = if is_output { Direction::Output } else { Direction::Input };
        Self { name: name.to_owned(), direction, bits }
    }

    pub fn all_in(parsed: &Parsed) -> Vec<Self> {
        parsed.ports().map(|(name, is_output, bits)| Self::new(name, is_output, bits)).collect()
    }
}

/// From a line of the model's header, such as `VL_IN8(&way,2,0);`.
pub(super) fn verilator_port(line: &str) -> Option<FoundPort> {
    let (kind, rest) = line.trim().strip_prefix("VL_")?.split_once("(&")?;
    let mut words = rest.split([',', ')']).filter(|word| !word.is_empty());
    // Verilator renames a C++ keyword, and encodes a second underscore and a dollar.
    let name = words.next()?.trim_start_matches("__SYM__");
    let name = name.replace("__05F", "_").replace("__024", "$");
    let mut bound = || words.next()?.trim().parse::<i64>().ok();
    let bits = bound()?.abs_diff(bound()?) as usize + 1;
    Some(FoundPort::new(&name, kind.starts_with("OUT"), bits))
}

/// From a line such as `.port_info 0 /INPUT 1 "clk";`.
pub(super) fn icarus_port(line: &str) -> Option<FoundPort> {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [".port_info", _, direction, bits, name] => {
            let name = name.trim_matches(['"', ';']);
            Some(FoundPort::new(name, direction == "/OUTPUT", bits.parse().ok()?))
        }
        _ => None,
    }
}

/// The port's position and the port, from a line such as `wire width 3 input 2 \way`.
pub(super) fn yosys_port(line: &str) -> Option<(usize, FoundPort)> {
    let words: Vec<&str> = line.trim().strip_prefix("wire ")?.split_whitespace().collect();
    let after = |key: &str| words.windows(2).find(|two| two[0] == key)?[1].parse::<usize>().ok();
    let position = ["input", "inout", "output"].into_iter().find_map(after)?;
    let name = words.last()?.strip_prefix('\\')?;
    Some((position, FoundPort::new(name, after("output").is_some(), after("width").unwrap_or(1))))
}
