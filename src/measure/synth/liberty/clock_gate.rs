//! The cell that gates a clock.

use super::cell::Cell;

#[derive(Debug)]
pub(crate) struct ClockGate {
    pub cell: String,
    pub area: f64,
    /// The names of its pins.
    pub clock: String,
    pub enable: String,
    pub test: Option<String>,
    pub output: String,
    /// The library has no such cell, so a flip-flop is priced in place of a latch and an AND gate.
    pub is_stand_in: bool,
}

impl ClockGate {
    /// If `cell` is an integrated gate for flip-flops that take the rising edge.
    pub(super) fn of(cell: Cell) -> Option<Self> {
        let kind = cell.0.attribute("clock_gating_integrated_cell")?;
        let pin = |role: &str| {
            let mut pins = cell.0.children("pin");
            let pin =
                pins.find(|pin| pin.attribute(&format!("clock_gate_{role}_pin")) == Some("true"));
            pin.map(|pin| pin.first().to_owned())
        };
        kind.starts_with("latch_posedge").then_some(Self {
            cell: cell.name().to_owned(),
            area: cell.area()?,
            clock: pin("clock")?,
            enable: pin("enable")?,
            test: pin("test"),
            output: pin("out")?,
            is_stand_in: false,
        })
    }

    pub(super) fn stand_in(flop: Cell) -> Option<Self> {
        Some(Self {
            cell: flop.name().to_owned(),
            area: flop.area()?,
            clock: flop.pin_for("clocked_on")?.to_owned(),
            enable: flop.pin_for("next_state")?.to_owned(),
            test: None,
            output: flop.pins("output").next()?.first().to_owned(),
            is_stand_in: true,
        })
    }
}
