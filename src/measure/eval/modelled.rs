//! A cache whose victims come from the bit-exact model that `verify` holds the hardware to.

use super::cache::{Geometry, Misses};
use super::costly::CostlyLines;
use crate::common::bits::Bits;
use crate::hardware::scheme::Touch;
use crate::hardware::unit::Unit;

pub(super) struct ModelledCache {
    unit: Unit,
    geometry: Geometry,
    /// The line in each way of each set. Ways fill from the lowest, and never empty.
    lines: Vec<u64>,
    filled: Vec<u16>,
    states: Vec<Bits>,
    pub misses: Misses,
}

impl ModelledCache {
    pub fn new(unit: &Unit, geometry: Geometry) -> Self {
        Self {
            unit: unit.clone(),
            geometry,
            lines: vec![0; geometry.lines()],
            filled: vec![0; geometry.sets],
            states: vec![unit.circuit().reset_state(); geometry.sets],
            misses: Misses::default(),
        }
    }

    pub fn run(&mut self, lines: &[u64], costly: &CostlyLines) {
        let (circuit, geometry) = (self.unit.circuit(), self.geometry);
        for &line in lines {
            let set = geometry.set_of(line);
            let ways = &mut self.lines[set * geometry.ways..][..geometry.ways];
            let (filled, state) = (usize::from(self.filled[set]), &mut self.states[set]);
            if let Some(way) = ways[..filled].iter().position(|&held| held == line) {
                circuit.touch(state, Touch { way, miss: false, costly: false });
                continue;
            }
            let has_empty_way = filled < geometry.ways;
            let way = if has_empty_way { filled } else { circuit.victim(state) };
            let costly = costly.contains(line);
            circuit.touch(state, Touch { way, miss: true, costly });
            ways[way] = line;
            self.filled[set] += u16::from(has_empty_way);
            self.misses.add(costly);
        }
    }
}
