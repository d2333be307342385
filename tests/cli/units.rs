//! Many different units, and the tools that read them.

use std::fs;
use std::process::Command;

use lrugen::{Direction, RamStyle, Reset, Scheme, Storage, Target, Unit, UnitBuilder};
use tempfile::TempDir;

use crate::environment::{project, pypi_program};
use crate::support::finish;

const SIZES: [usize; 9] = [1, 2, 3, 4, 5, 6, 8, 13, 17];

fn with_drawn_options(scheme: Scheme, random: &mut fastrand::Rng) -> UnitBuilder {
    let mut unit = Unit::builder(scheme, random.choice(SIZES).unwrap());
    let sets = random.choice([1, 2, 5, 8, 11]).unwrap();
    unit = match random.u8(..6) {
        0 => unit,
        1 => unit.storage(Storage::None).masked_write(random.bool()),
        2 | 3 => unit.sets(sets),
        _ => {
            let styles = [RamStyle::Block, RamStyle::Distributed, RamStyle::Auto];
            unit.sets(sets).storage(Storage::Ram).ram_style(random.choice(styles).unwrap())
        }
    };
    let resets = [Reset::SyncHigh, Reset::SyncLow, Reset::AsyncHigh, Reset::AsyncLow];
    let targets = [Target::Generic, Target::Generic, Target::Ice40, Target::Ecp5, Target::Xilinx];
    unit = unit.reset(random.choice(resets).unwrap()).target(random.choice(targets).unwrap());
    unit = unit.ports(random.choice([1, 1, 1, 2, 3]).unwrap());
    let switches = [
        UnitBuilder::empty_first,
        UnitBuilder::lock,
        UnitBuilder::one_hot,
        UnitBuilder::decoupled,
        UnitBuilder::lazy_reset,
        UnitBuilder::shared,
        UnitBuilder::parameters,
    ];
    switches.into_iter().fold(unit, |unit, set| set(unit, random.u8(..5) < 2))
}

/// `count` units of every scheme, with seeded sizes and mixes of options. Their names differ.
pub fn drawn(count: usize) -> Vec<Unit> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut units = Vec::new();
    for scheme in Scheme::all() {
        for _ in 0..count {
            let name = format!("unit{}", units.len());
            let mut draws = std::iter::repeat_with(|| with_drawn_options(scheme, &mut random));
            units.extend(draws.find_map(|unit| unit.name(&name).build().ok()));
        }
    }
    units
}

/// An instance of `module`, with its inputs tied off, on wires as wide as the ports of `like`.
pub fn instance(module: &str, like: &Unit) -> String {
    let (mut wires, mut pins) = (String::new(), Vec::new());
    for port in like.ports() {
        let wire = format!("unused_{}_{}", like.name(), port.name);
        let tie = if port.direction == Direction::Input { " = 0" } else { "" };
        wires += &format!("wire [{}:0] {wire}{tie};\n", port.bits - 1);
        pins.push(format!(".{}({wire})", port.name));
    }
    format!("{wires}{module} {}_held ({});\n", like.name(), pins.join(", "))
}

/// Modules in a folder, each in a file of its name. Tools read them in the order given.
pub struct Sources {
    folder: TempDir,
    files: Vec<String>,
}

impl Sources {
    pub fn of<'a>(units: impl IntoIterator<Item = &'a Unit>) -> Self {
        let none = Self { folder: tempfile::tempdir().unwrap(), files: Vec::new() };
        units.into_iter().fold(none, |sources, unit| sources.and(unit.name(), &unit.verilog()))
    }

    pub fn and(mut self, module: &str, verilog: &str) -> Self {
        let file = format!("{module}.v");
        fs::write(self.folder.path().join(&file), verilog).unwrap();
        self.files.push(file);
        self
    }

    /// All that a tool prints, and whether it failed. Nothing means that it is content.
    fn said_by(&self, command: &mut Command) -> String {
        let outcome = finish(command.args(&self.files).current_dir(&self.folder));
        let failure = if outcome.status == 0 { "" } else { "the tool failed\n" };
        format!("{failure}{}{}", outcome.stdout, outcome.stderr)
    }

    /// Each module that no other holds is checked as a top.
    pub fn verilator(&self) -> String {
        self.said_by(Command::new("verilator").args(["--lint-only", "-Wall", "-Wno-MULTITOP"]))
    }

    pub fn icarus(&self) -> String {
        self.said_by(Command::new("iverilog").args(["-g2005", "-Wall", "-o", "simulation"]))
    }

    /// What the design prints in Icarus.
    pub fn simulate(&self) -> String {
        assert_eq!(self.icarus(), "");
        finish(Command::new("vvp").arg("simulation").current_dir(&self.folder)).ok()
    }

    /// Yosys leaves a file named on its command line unread until it is asked for a top.
    pub fn yosys(&self, script: &str) -> String {
        self.said_by(Command::new("yosys").args(["-q", "-f", "verilog", "-p", script]))
    }

    pub fn slang(&self) -> String {
        self.said_by(
            Command::new(pypi_program("python")).arg(project().join("tests/cli/slang_lint.py")),
        )
    }
}
