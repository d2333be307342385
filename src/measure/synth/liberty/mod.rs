//! What the flow must know of a cell library: areas, flip-flops, an inverter and the NAND2.

mod function;
mod syntax;

use std::collections::BTreeMap;
use std::path::Path;

use crate::common::error::{Error, Result, refuse};
use crate::common::input::read_text;
use function::{BUFFER, INVERTER, NAND2, Truth, truth_table};
use syntax::Group;

const MAX_MEBIBYTES: usize = 512;

#[derive(Debug)]
pub(crate) struct Library {
    pub name: String,
    /// The file as the tools get it: plain UTF-8, without the cells marked `dont_use`.
    pub(super) text: String,
    pub(super) cells: BTreeMap<String, Cell>,
    /// The smallest inverter, which stands for whatever drives the logic's inputs.
    pub(super) inverter: String,
    /// The smallest two-input NAND, whose area is one gate.
    pub nand2: String,
    /// ABC's `map` fits delay to load through three points, and aborts if the tables have fewer.
    pub(super) has_gain_model: bool,
}

#[derive(Debug)]
pub(super) struct Cell {
    pub area: Option<f64>,
    pub is_flop: bool,
    pub outputs: Vec<String>,
}

impl Library {
    pub fn read(path: &Path) -> Result<Self> {
        let text = read_text(path, "a Liberty library in its text form (.lib)", MAX_MEBIBYTES)?;
        Self::parse(&text).map_err(|why| Error::Input(format!("{} {why}", path.display())))
    }

    /// One of the OSU libraries from Debian's `package`.
    pub fn installed(path: &str, package: &str) -> Result<Self> {
        if !Path::new(path).exists() {
            return Err(Error::Tool(format!(
                "cannot find {path}. Install it with `sudo apt-get install \
                 --no-install-recommends {package}`, or give --liberty FILE"
            )));
        }
        Self::read(Path::new(path))
    }

    /// The error completes a sentence that starts with the file's name.
    fn parse(text: &str) -> Result<Self, String> {
        let library = syntax::parse(text).map_err(|why| {
            format!("is not a valid Liberty file: {why}. Give the library's whole .lib text file")
        })?;
        let (banned, usable): (Vec<&Group>, Vec<&Group>) =
            library.children("cell").partition(|cell| cell.attribute("dont_use") == Some("true"));
        let lacks = |what: &str| {
            format!(
                "has no usable {what}. Give a standard-cell library with one, not marked dont_use"
            )
        };
        if !usable.iter().any(|cell| is_d_flop(cell) && area(cell).is_some()) {
            return Err(lacks("flip-flop (a D type with an area, and no scan or enable pin)"));
        }
        let smallest = |inputs: usize, truth: Truth, what: &str| {
            let gates = usable.iter().filter(|cell| computes(cell, inputs, truth));
            let sized = gates.filter_map(|cell| Some((*cell, area(cell).filter(|a| *a > 0.0)?)));
            let found = sized.min_by(|a, b| a.1.total_cmp(&b.1));
            found.map(|(cell, _)| cell).ok_or_else(|| lacks(&format!("{what} with an area")))
        };
        smallest(1, BUFFER, "buffer")?;
        let inverter = smallest(1, INVERTER, "inverter")?;
        let nand2 = smallest(2, NAND2, "two-input NAND")?;
        let points = delay_table_points(inverter).min(delay_table_points(nand2));
        let points = points.ok_or_else(|| lacks("gate with a delay table (cell_rise)"))?;

        let mut kept = String::with_capacity(text.len());
        let mut from = library.span.start;
        for cell in banned {
            kept += &text[from..cell.span.start];
            from = cell.span.end;
        }
        kept += &text[from..];
        Ok(Self {
            name: name(&library),
            text: kept,
            cells: usable.iter().map(|cell| (name(cell), Cell::of(cell))).collect(),
            inverter: name(inverter),
            nand2: name(nand2),
            has_gain_model: points >= 3,
        })
    }

    /// The area of a cell that synthesis used.
    pub(super) fn area_of(&self, cell: &str) -> Result<f64> {
        match self.cells.get(cell) {
            Some(Cell { area: Some(area), .. }) => Ok(*area),
            Some(_) => refuse!("cell {cell} has no area. Give it one, or mark it dont_use"),
            None => Err(Error::Tool(format!("yosys left a {cell}, which is not in the library"))),
        }
    }
}

impl Cell {
    fn of(cell: &Group) -> Self {
        let outputs = pins(cell, "output").flat_map(|pin| &pin.arguments);
        Self {
            area: area(cell),
            is_flop: cell.children("ff").next().is_some(),
            outputs: outputs.map(|&pin| pin.to_owned()).collect(),
        }
    }
}

fn name(group: &Group) -> String {
    group.arguments.first().copied().unwrap_or_default().to_owned()
}

fn area(cell: &Group) -> Option<f64> {
    cell.attribute("area")?.parse().ok().filter(|area: &f64| area.is_finite() && *area >= 0.0)
}

fn pins<'a>(cell: &'a Group<'a>, direction: &'a str) -> impl Iterator<Item = &'a Group<'a>> {
    cell.children("pin").filter(move |pin| pin.attribute("direction") == Some(direction))
}

fn inputs<'a>(cell: &'a Group<'a>) -> Vec<&'a str> {
    pins(cell, "input").flat_map(|pin| pin.arguments.iter().copied()).collect()
}

fn delay_table_points(cell: &Group) -> Option<usize> {
    let arcs = pins(cell, "output").flat_map(|pin| pin.children("timing"));
    arcs.flat_map(|arc| arc.children("cell_rise")).filter_map(|table| table.table_points).min()
}

fn computes(cell: &Group, input_count: usize, truth: Truth) -> bool {
    let inputs = inputs(cell);
    let outputs: Vec<&Group> = pins(cell, "output").collect();
    let [output] = outputs[..] else { return false };
    inputs.len() == input_count
        && output.attribute("function").and_then(|text| truth_table(text, &inputs)) == Some(truth)
}

/// Whether Yosys can map to it: each input is the clock, the data, a clear or a preset.
fn is_d_flop(cell: &Group) -> bool {
    let Some(flop) = cell.children("ff").next() else { return false };
    let inputs = inputs(cell);
    let is = |role: &str, pin: &&str| {
        flop.attribute(role).and_then(|text| truth_table(text, &[pin])).is_some()
    };
    let roles = ["clocked_on", "next_state", "clear", "preset"];
    roles[..2].iter().all(|role| inputs.iter().any(|pin| is(role, pin)))
        && inputs.iter().all(|pin| roles.iter().any(|role| is(role, pin)))
        && pins(cell, "output").next().is_some()
}
