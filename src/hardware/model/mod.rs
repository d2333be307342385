//! A cycle-exact model of a whole unit: storage, masks and ports around a scheme's circuit.

mod signals;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use crate::common::bits::Bits;
use crate::hardware::scheme::Touch;
use crate::hardware::unit::{Storage, Unit};
pub use signals::{Access, Inputs, Outputs};

/// A unit in software, with the same state bits as its Verilog on every cycle.
///
/// ```
/// use lrugen::{Access, Inputs, Model, Unit};
///
/// let mut model = Model::new(&Unit::builder("systolic".parse()?, 4).build()?);
/// model.step(&Access::Hit(0).into());
/// model.step(&Access::Miss.into());
/// assert_eq!(model.outputs(&Inputs::default()).victim, Some(2));
/// # Ok::<(), lrugen::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Model {
    unit: Unit,
    reset_state: Bits,
    /// The sets that have been clocked since reset.
    sets: BTreeMap<usize, Bits>,
    /// With RAM storage: the last cycle's `set_index`, and how many sets are still to clear.
    fetched_set: usize,
    sets_to_clear: usize,
}

impl Model {
    /// The unit just after a cycle of reset.
    pub fn new(unit: &Unit) -> Self {
        Self {
            unit: unit.clone(),
            reset_state: unit.circuit().reset_state(),
            sets: BTreeMap::new(),
            fetched_set: 0,
            sets_to_clear: if unit.storage() == Storage::Ram { unit.sets() } else { 0 },
        }
    }

    /// The outputs for `inputs`, with no clock edge.
    pub fn outputs(&self, inputs: &Inputs) -> Outputs {
        if self.unit.storage() == Storage::None {
            let mut state = self.state(inputs);
            let victim = self.victim(&state, inputs);
            log_accesses(&self.unit, &mut state, inputs, victim);
            return Outputs { victim, ready: true, next_state: Some(state.xor(&self.reset_state)) };
        }
        let victim = self.victim(self.stored_state(inputs), inputs);
        Outputs { victim, ready: self.sets_to_clear == 0, next_state: None }
    }

    /// One clock cycle: returns the outputs for `inputs`, then takes the rising edge.
    pub fn step(&mut self, inputs: &Inputs) -> Outputs {
        let outputs = self.outputs(inputs);
        if self.unit.storage() == Storage::None {
            return outputs;
        }
        if inputs.rst {
            *self = Self::new(&self.unit);
            return outputs;
        }
        if let Some(set) = self.current_set(inputs) {
            let state = self.sets.entry(set).or_insert_with(|| self.reset_state.clone());
            log_accesses(&self.unit, state, inputs, outputs.victim);
        }
        self.sets_to_clear = self.sets_to_clear.saturating_sub(1);
        self.fetched_set = inputs.set_index;
        outputs
    }

    /// What the scheme's logic sees in this cycle: the Verilog's signal `current`.
    pub(crate) fn state(&self, inputs: &Inputs) -> Bits {
        match self.unit.storage() {
            Storage::None => self.reset_state.xor(&inputs.state),
            _ => self.stored_state(inputs).clone(),
        }
    }

    /// The set that this cycle reads and writes, if it exists and is ready.
    pub(crate) fn current_set(&self, inputs: &Inputs) -> Option<usize> {
        let set = match self.unit.storage() {
            Storage::Ram => self.fetched_set,
            _ if self.unit.options().sets.is_some() => inputs.set_index,
            _ => 0,
        };
        (self.sets_to_clear == 0 && set < self.unit.sets()).then_some(set)
    }

    fn stored_state(&self, inputs: &Inputs) -> &Bits {
        self.current_set(inputs).and_then(|set| self.sets.get(&set)).unwrap_or(&self.reset_state)
    }

    fn victim(&self, state: &Bits, inputs: &Inputs) -> Option<usize> {
        let (options, circuit) = (self.unit.options(), self.unit.circuit());
        let mut unlocked =
            (0..self.unit.ways()).filter(|&way| !(options.lock && inputs.locked.bit(way)));
        unlocked.clone().next()?;
        if options.empty_first
            && let Some(way) = unlocked.find(|&way| inputs.empty.bit(way))
        {
            return Some(way);
        }
        Some(if options.lock {
            circuit.unlocked_victim(state, &inputs.locked)
        } else {
            circuit.victim(state)
        })
    }
}

fn log_accesses(unit: &Unit, state: &mut Bits, inputs: &Inputs, victim: Option<usize>) {
    for port in 0..unit.access_ports() {
        let (way, miss) = match inputs.accesses.get(port).copied().unwrap_or_default() {
            Access::Idle => (None, false),
            Access::Hit(way) => ((way < unit.ways()).then_some(way), false),
            Access::Miss => (victim, true),
        };
        match way {
            Some(way) => unit.circuit().touch(state, Touch { way, miss, costly: inputs.costly }),
            None if unit.is_free_running() => unit.circuit().idle(state),
            None => {}
        }
    }
}
