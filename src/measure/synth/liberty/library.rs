//! What the flow must know of a cell library: areas, flip-flops, an inverter and the NAND2.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::cell::Cell;
use super::clock_gate::ClockGate;
use super::exclusion::{Exclusions, Reason};
use super::function::{BUFFER, INVERTER, NAND2, Truth};
use super::merge::{self, Part};
use super::power::PowerModel;
use super::syntax;
use crate::common::error::{Error, Result, refuse};
use crate::common::input::read_text;

/// For all files together, unpacked.
const MAX_MEBIBYTES: usize = 512;

#[derive(Debug)]
pub(crate) struct Library {
    pub name: String,
    /// The one file that the tools get: plain UTF-8, with only the usable cells.
    pub text: String,
    /// Each usable cell's area, and whether it is a flip-flop.
    cells: BTreeMap<String, (Option<f64>, bool)>,
    /// The smallest inverter, which stands for whatever drives the logic's inputs.
    pub inverter: String,
    /// The smallest two-input NAND, whose area is one gate. `--dont-use` does not move it.
    pub nand2: String,
    pub nand2_area: f64,
    /// The data pin of the smallest flip-flop, which is what the logic's outputs drive.
    pub flop_femtofarads: f64,
    /// ABC's `map` fits delay to load through three points, and aborts if the tables have fewer.
    pub has_gain_model: bool,
    /// How many cells were left out as special, and how many by `--dont-use`.
    pub left_out: (usize, usize),
    /// The smallest.
    pub clock_gate: Box<ClockGate>,
    power: Option<Box<PowerModel>>,
}

impl Library {
    pub fn read(paths: &[PathBuf], exclusions: &Exclusions) -> Result<Self> {
        let mut texts: Vec<String> = Vec::new();
        for path in paths {
            texts.push(read_text(
                path,
                "a Liberty library in its text form (.lib)",
                MAX_MEBIBYTES,
            )?);
            if texts.iter().map(String::len).sum::<usize>() > MAX_MEBIBYTES << 20 {
                refuse!("the --liberty files pass {MAX_MEBIBYTES} MiB, the limit. Give fewer");
            }
        }
        let mut parts = Vec::new();
        for (path, text) in paths.iter().zip(&texts) {
            let libraries = syntax::parse(text).map_err(|why| {
                Error::Input(format!(
                    "{} is not a valid Liberty file: {why}. Give the library's whole .lib text file",
                    path.display()
                ))
            })?;
            parts.extend(libraries.into_iter().map(|library| Part { path, library }));
        }
        // The mapper breaks ties by the order of the cells, which must not follow that of the flags.
        parts.sort_by_key(|part| {
            (part.library.first(), part.library.attribute("cell").unwrap_or_default())
        });
        merge::check(&parts)?;
        Self::of(&parts, exclusions)
    }

    /// One of the OSU libraries from Debian's `package`.
    pub fn installed(path: &str, package: &str, exclusions: &Exclusions) -> Result<Self> {
        if !Path::new(path).exists() {
            return Err(Error::Tool(format!(
                "cannot find {path}. Install it with `sudo apt-get install \
                 --no-install-recommends {package}`, or give --liberty FILE"
            )));
        }
        Self::read(&[path.into()], exclusions)
    }

    fn of(parts: &[Part], exclusions: &Exclusions) -> Result<Self> {
        let all: Vec<Cell> = parts.iter().flat_map(Part::cells).collect();
        exclusions.check(&all)?;
        let with = |reasons: &[Option<Reason>]| -> Vec<Cell> {
            all.iter().copied().filter(|&cell| reasons.contains(&exclusions.reason(cell))).collect()
        };
        let usable = with(&[None]);
        let lacks = |what: &str| lack(parts, exclusions, what);
        let gate = |among: &[Cell<'_>], inputs: usize, truth: Truth, what: &str| {
            let found = smallest(among, |cell| cell.computes(inputs, truth));
            let name = |(cell, area): (Cell, f64)| {
                (cell.name().to_owned(), area, cell.delay_table_points())
            };
            found.map(name).ok_or_else(|| lacks(&format!("{what} with an area")))
        };
        let (flop, _) = smallest(&usable, Cell::is_d_flop)
            .ok_or_else(|| lacks("flip-flop (a D type with an area, and no scan or enable pin)"))?;
        gate(&usable, 1, BUFFER, "buffer")?;
        let (inverter, _, inverter_points) = gate(&usable, 1, INVERTER, "inverter")?;
        let (usable_nand2, _, nand2_points) = gate(&usable, 2, NAND2, "two-input NAND")?;
        let points = inverter_points.min(nand2_points);
        let points = points.ok_or_else(|| lacks("gate with a delay table (cell_rise)"))?;
        let (nand2, nand2_area, _) =
            gate(&with(&[None, Some(Reason::Named)]), 2, NAND2, "two-input NAND")?;

        // Libraries mark their clock gates dont_use to keep them from the mapper, not from gating.
        let gates = with(&[None, Some(Reason::Marked)]);
        let clock_gate = smallest(&gates, |cell| ClockGate::of(cell).is_some())
            .map_or_else(|| ClockGate::stand_in(flop), |(cell, _)| ClockGate::of(cell))
            .ok_or_else(|| lacks("clock gate"))?;
        let keep = |cell: Cell| exclusions.reason(cell).is_none() || cell.name() == clock_gate.cell;

        let first = &parts[0];
        let load = flop.data_capacitance().or(first.library.number("default_input_pin_cap"));
        let entry = |cell: &Cell| (cell.name().to_owned(), (cell.area(), cell.is_flop()));
        Ok(Self {
            name: match parts.len() {
                1 => first.library.first().to_owned(),
                count => format!("{} and {} more", first.library.first(), count - 1),
            },
            text: merge::text(parts, keep),
            power: PowerModel::of(parts, keep, &usable_nand2, flop).map(Box::new),
            clock_gate: Box::new(clock_gate),
            cells: usable.iter().map(entry).collect(),
            inverter,
            nand2,
            nand2_area,
            flop_femtofarads: load.unwrap_or(0.0) * first.femtofarads(),
            has_gain_model: points >= 3,
            left_out: (with(&[Some(Reason::Special)]).len(), with(&[Some(Reason::Named)]).len()),
        })
    }

    pub fn power(&self) -> Result<&PowerModel> {
        self.power.as_deref().ok_or_else(|| {
            Error::Input(format!(
                "{} does not give energy: --power needs its nom_voltage, and internal_power tables \
                 for its gates and flip-flops. Give a library that has them",
                self.name
            ))
        })
    }

    /// The area of a cell that synthesis used.
    pub fn area_of(&self, cell: &str) -> Result<f64> {
        match self.cells.get(cell) {
            Some((Some(area), _)) => Ok(*area),
            Some(_) => refuse!("cell {cell} has no area. Give it one, or name it in --dont-use"),
            None => Err(Error::Tool(format!("yosys left a {cell}, which is not in the library"))),
        }
    }

    pub fn is_flop(&self, cell: &str) -> bool {
        self.cells.get(cell).is_some_and(|(_, is_flop)| *is_flop)
    }
}

/// The cell of least area among those wanted, with that area. The lighter input breaks a tie.
fn smallest<'a>(cells: &[Cell<'a>], wanted: impl Fn(Cell<'a>) -> bool) -> Option<(Cell<'a>, f64)> {
    let wanted = cells.iter().copied().filter(|&cell| wanted(cell));
    let sized = wanted.filter_map(|cell| Some((cell, cell.area().filter(|area| *area > 0.0)?)));
    let load = |cell: Cell| cell.input_capacitance().unwrap_or(0.0);
    sized.min_by(|a, b| a.1.total_cmp(&b.1).then(load(a.0).total_cmp(&load(b.0))))
}

fn lack(parts: &[Part], exclusions: &Exclusions, what: &str) -> Error {
    let subject = match parts {
        [only] => only.path.display().to_string(),
        _ => "the library".to_owned(),
    };
    let mend = match exclusions.dont_use.is_empty() {
        true => {
            "Give a standard-cell library with one that is neither special-purpose nor marked dont_use"
        }
        false => "Name fewer cells in --dont-use",
    };
    Error::Input(format!(
        "{subject} has no usable {what}. {mend}. For a library in several files, repeat --liberty"
    ))
}
