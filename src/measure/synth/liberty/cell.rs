//! What a cell is, judged by its pins and functions.

use super::function::{Truth, truth_table};
use super::syntax::Statement;

const FLOP_ROLES: [&str; 4] = ["clocked_on", "next_state", "clear", "preset"];

/// A `cell` group.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a>(pub &'a Statement<'a>);

impl<'a> Cell<'a> {
    pub fn name(self) -> &'a str {
        self.0.first()
    }

    pub fn area(self) -> Option<f64> {
        self.0.number("area")
    }

    pub fn is_flop(self) -> bool {
        self.0.children("ff").next().is_some()
    }

    pub fn pins(self, direction: &'a str) -> impl Iterator<Item = &'a Statement<'a>> {
        self.0.children("pin").filter(move |pin| pin.attribute("direction") == Some(direction))
    }

    fn inputs(self) -> Vec<&'a str> {
        self.pins("input").flat_map(|pin| &pin.words).map(|word| word.text).collect()
    }

    /// The first input's, in the library's unit.
    pub fn input_capacitance(self) -> Option<f64> {
        self.pins("input").next()?.number("capacitance")
    }

    /// That of a flip-flop's data pin, in the library's unit.
    pub fn data_capacitance(self) -> Option<f64> {
        self.pins("input").find(|pin| self.plays("next_state", pin.first()))?.number("capacitance")
    }

    /// The fewest points along a side of any of its delay tables.
    pub fn delay_table_points(self) -> Option<usize> {
        let arcs = self.pins("output").flat_map(|pin| pin.children("timing"));
        let tables = arcs.flat_map(|arc| arc.children("cell_rise"));
        let values = tables.flat_map(|table| table.children("values"));
        values.map(|rows| rows.first().split(',').count().min(rows.words.len())).min()
    }

    pub fn computes(self, input_count: usize, truth: Truth) -> bool {
        let inputs = self.inputs();
        let outputs: Vec<&Statement> = self.pins("output").collect();
        let [output] = outputs[..] else { return false };
        let function = output.attribute("function");
        inputs.len() == input_count
            && function.and_then(|text| truth_table(text, &inputs)) == Some(truth)
    }

    /// Whether `pin`, or its inverse, alone is the flip-flop's clock, data, clear or preset.
    fn plays(self, role: &str, pin: &str) -> bool {
        let function = self.0.children("ff").next().and_then(|flop| flop.attribute(role));
        function.and_then(|text| truth_table(text, &[pin])).is_some()
    }

    pub fn pin_for(self, role: &str) -> Option<&'a str> {
        self.inputs().into_iter().find(|pin| self.plays(role, pin))
    }

    /// Whether Yosys can map to it: each input is the clock, the data, a clear or a preset.
    pub fn is_d_flop(self) -> bool {
        self.pin_for("clocked_on").is_some()
            && self.pin_for("next_state").is_some()
            && self.inputs().iter().all(|pin| FLOP_ROLES.iter().any(|role| self.plays(role, pin)))
            && self.pins("output").next().is_some()
    }
}
