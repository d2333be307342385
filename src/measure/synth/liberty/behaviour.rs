//! What each cell computes, and the energy that a change on each of its pins takes.

use std::collections::BTreeMap;

use super::cell::Cell;
use super::function::Function;
use super::merge::Part;
use super::syntax::Statement;
use super::table::Curve;

/// A cell as a simulator needs it.
#[derive(Debug)]
pub(crate) struct Behaviour {
    pub pins: BTreeMap<String, Pin>,
    pub flop: Option<Flop>,
}

#[derive(Debug)]
pub(crate) struct Pin {
    pub is_output: bool,
    pub function: Option<Function>,
    /// In the library's unit.
    pub capacitance: f64,
    /// The energy inside the cell is the sum of these, each by its weight in pJ.
    internal: Vec<(f64, Curve)>,
    /// The energy to charge or discharge the pin itself.
    switching_pj: f64,
}

#[derive(Debug)]
pub(crate) struct Flop {
    /// The names that its outputs' functions have for the state, and for its inverse.
    pub state: Vec<String>,
    pub clock: Function,
    pub next: Function,
    pub clear: Option<Function>,
    pub preset: Option<Function>,
}

impl Pin {
    /// For one rise or fall, with `load` on the pin's net.
    pub fn picojoules(&self, load: f64) -> f64 {
        let internal = self.internal.iter().map(|(weight, curve)| weight * curve.at(load));
        self.switching_pj + internal.sum::<f64>()
    }

    pub(super) fn has_power_table(&self) -> bool {
        !self.internal.is_empty()
    }
}

/// Reads the cells of one file at one input slew.
pub(super) struct Reader<'a> {
    part: &'a Part<'a>,
    pub slew: f64,
    templates: BTreeMap<(&'a str, &'a str), &'a Statement<'a>>,
}

impl<'a> Reader<'a> {
    pub fn new(part: &'a Part<'a>, slew: f64) -> Self {
        let groups = part.library.body.iter().filter(|group| group.kind.ends_with("_template"));
        Self { part, slew, templates: groups.map(|it| ((it.kind, it.first()), it)).collect() }
    }

    /// The mean of the first output's timing tables of these `kinds`, at `load`.
    pub fn timing(&self, cell: Cell, kinds: [&str; 2], load: f64) -> Option<f64> {
        let arcs = cell.pins("output").next()?.children("timing");
        let tables = arcs.flat_map(|arc| &arc.body).filter(|table| kinds.contains(&table.kind));
        let figures = tables.map(|table| Some(self.curve("lu_table_template", table)?.at(load)));
        let figures: Vec<f64> = figures.collect::<Option<_>>()?;
        (!figures.is_empty()).then(|| figures.iter().sum::<f64>() / figures.len() as f64)
    }

    /// `None` if the library gives no voltage, or one of the cell's tables cannot be read.
    pub fn behaviour(&self, cell: Cell) -> Option<Behaviour> {
        let mut pins = BTreeMap::new();
        for group in cell.pins("input").chain(cell.pins("output")) {
            for name in &group.words {
                pins.insert(name.text.to_owned(), self.pin(group)?);
            }
        }
        Some(Behaviour { pins, flop: cell.0.children("ff").next().and_then(flop) })
    }

    fn pin(&self, pin: &Statement) -> Option<Pin> {
        let library = &self.part.library;
        let is_output = pin.attribute("direction") == Some("output");
        let usual = library.number("default_input_pin_cap").filter(|_| !is_output);
        let capacitance = pin.number("capacitance").or(usual).unwrap_or(0.0);
        // Liberty's unit of energy is that of capacitance, by the square of that of voltage.
        let unit_pj = self.part.femtofarads() / 1000.0 * self.part.volts().powi(2);

        // Tables for different conditions and inputs are averaged, and those of the rails add up.
        let mut by_rail: BTreeMap<Option<&str>, Vec<&Statement>> = BTreeMap::new();
        for group in pin.children("internal_power") {
            by_rail.entry(group.attribute("related_pg_pin")).or_default().push(group);
        }
        let mut internal = Vec::new();
        for groups in by_rail.values() {
            for table in groups.iter().flat_map(|group| &group.body) {
                let share = match table.kind {
                    "rise_power" | "fall_power" => 0.5,
                    "power" => 1.0,
                    _ => continue,
                };
                let curve = self.curve("power_lut_template", table)?;
                internal.push((unit_pj * share / groups.len() as f64, curve));
            }
        }
        Some(Pin {
            is_output,
            function: pin.attribute("function").and_then(Function::parse),
            capacitance,
            internal,
            switching_pj: unit_pj * capacitance * library.number("nom_voltage")?.powi(2) / 2.0,
        })
    }

    fn curve(&self, kind: &str, table: &Statement) -> Option<Curve> {
        Curve::of(table, self.templates.get(&(kind, table.first())).copied(), self.slew)
    }
}

fn flop(group: &Statement) -> Option<Flop> {
    let function = |role| group.attribute(role).and_then(Function::parse);
    Some(Flop {
        state: group.words.iter().map(|word| word.text.to_owned()).collect(),
        clock: function("clocked_on")?,
        next: function("next_state")?,
        clear: function("clear"),
        preset: function("preset"),
    })
}
