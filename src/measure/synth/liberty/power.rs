//! What the flow must know of a library to find energy.

use std::collections::BTreeMap;

use super::behaviour::{Behaviour, Reader};
use super::cell::Cell;
use super::function::BUFFER;
use super::merge::Part;

/// How many flip-flops one buffer drives.
pub(crate) const FLOPS_FOR_A_BUFFER: usize = 16;
/// Every table is read at the slew of a NAND2 that drives this many of its kind.
const USUAL_FAN_OUT: f64 = 4.0;

#[derive(Debug)]
pub(crate) struct PowerModel {
    pub cells: BTreeMap<String, Behaviour>,
    /// The buffer with the least area x delay when it drives its flip-flops.
    pub buffer: String,
}

impl PowerModel {
    /// Of the cells that `keep` accepts. `None` unless `nand2` and `flop` have power tables.
    pub(super) fn of(
        parts: &[Part],
        keep: impl Fn(Cell) -> bool,
        nand2: &str,
        flop: Cell,
    ) -> Option<Self> {
        let slew = usual_slew(parts, nand2)?;
        let load = flop.data_capacitance().unwrap_or(0.0) * FLOPS_FOR_A_BUFFER as f64;
        let (mut cells, mut buffers) = (BTreeMap::new(), Vec::new());
        for part in parts {
            let reader = Reader::new(part, slew);
            for cell in part.cells().filter(|&cell| keep(cell)) {
                let Some(behaviour) = reader.behaviour(cell) else { continue };
                cells.insert(cell.name().to_owned(), behaviour);
                if cell.computes(1, BUFFER)
                    && let Some(delay) = reader.timing(cell, ["cell_rise", "cell_fall"], load)
                {
                    buffers.extend(cell.area().map(|area| (area * delay, cell.name())));
                }
            }
        }
        let is_priced = |name: &str| {
            cells.get(name).is_some_and(|cell| cell.pins.values().any(|pin| pin.has_power_table()))
        };
        let buffer = buffers.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?.1.to_owned();
        (is_priced(nand2) && is_priced(flop.name())).then_some(Self { cells, buffer })
    }
}

fn usual_slew(parts: &[Part], nand2: &str) -> Option<f64> {
    let (part, cell) = parts
        .iter()
        .find_map(|part| Some((part, part.cells().find(|cell| cell.name() == nand2)?)))?;
    let load = cell.input_capacitance().or(part.library.number("default_input_pin_cap"))?;
    let mut reader = Reader::new(part, 0.0);
    // The slew out of a gate follows that into it only weakly, so a short chain settles.
    for _ in 0..3 {
        reader.slew =
            reader.timing(cell, ["rise_transition", "fall_transition"], load * USUAL_FAN_OUT)?;
    }
    Some(reader.slew)
}
