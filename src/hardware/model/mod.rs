//! A cycle-exact model of a whole unit: storage, masks and ports around a scheme's circuit.

mod signals;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use crate::common::bits::Bits;
use crate::hardware::scheme::Touch;
use crate::hardware::unit::{Keeping, Unit};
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
    /// With RAM storage: the last cycle's `set_index` and `touch_set`, and the sets still to clear.
    fetched_set: usize,
    fetched_touch_set: usize,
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
            fetched_touch_set: 0,
            sets_to_clear: if unit.clears_ram() { unit.sets() } else { 0 },
        }
    }

    /// The outputs for `inputs`, with no clock edge.
    pub fn outputs(&self, inputs: &Inputs) -> Outputs {
        if self.unit.keeping() != Keeping::Outside {
            let victim = self.victim(self.stored_state(inputs), inputs);
            return Outputs::new(victim, self.sets_to_clear == 0);
        }
        let state = self.state(inputs);
        let mut outputs = Outputs::new(self.victim(&state, inputs), true);
        let victim = outputs.victim;
        let logged = |mut state: Bits| {
            (0..self.unit.access_ports())
                .for_each(|port| log(&self.unit, &mut state, inputs, port, victim));
            state
        };
        if self.unit.options().masked_write {
            // A bit is written if it ends the same whatever it was.
            let [zeros, ones] =
                [false, true].map(|bit| logged(vec![bit; state.width()].into_iter().collect()));
            outputs.write_mask =
                Some((0..state.width()).map(|at| zeros.bit(at) == ones.bit(at)).collect());
            outputs.write_data = Some(zeros);
        }
        outputs.next_state = Some(logged(state).xor(&self.reset_state));
        outputs
    }

    /// One clock cycle: returns the outputs for `inputs`, then takes the rising edge.
    pub fn step(&mut self, inputs: &Inputs) -> Outputs {
        let outputs = self.outputs(inputs);
        if self.unit.keeping() == Keeping::Outside {
            return outputs;
        }
        if inputs.rst && !self.unit.is_lazy() {
            self.reset();
            return outputs;
        }
        let ports = 0..self.unit.access_ports();
        let is_touched = ports.clone().any(|port| inputs.access(port) != Access::Idle);
        if let Some(set) =
            self.current_set(inputs).filter(|_| is_touched && self.counts_as_reset(inputs))
        {
            self.sets.remove(&set);
        }
        for port in ports {
            if let Some(set) = self.touched_set(inputs, port) {
                let state = self.sets.entry(set).or_insert_with(|| self.reset_state.clone());
                log(&self.unit, state, inputs, port, outputs.victim);
            }
        }
        self.sets_to_clear = self.sets_to_clear.saturating_sub(1);
        (self.fetched_set, self.fetched_touch_set) = (inputs.set_index, inputs.touch_set(0));
        outputs
    }

    /// What the reset does: at a clock edge, or at once if it is asynchronous.
    pub(crate) fn reset(&mut self) {
        if !self.unit.is_lazy() {
            *self = Self::new(&self.unit);
        }
    }

    /// What the scheme chooses from in this cycle: the Verilog's signal `current`.
    pub(crate) fn state(&self, inputs: &Inputs) -> Bits {
        match self.unit.keeping() {
            Keeping::Outside => self.reset_state.xor(&inputs.state),
            _ => self.stored_state(inputs).clone(),
        }
    }

    /// The set of this cycle's victim, if it exists and is ready.
    pub(crate) fn current_set(&self, inputs: &Inputs) -> Option<usize> {
        self.live_set(inputs.set_index, self.fetched_set)
    }

    /// The set that `port` logs to in this cycle, if it exists and is ready.
    pub(crate) fn touched_set(&self, inputs: &Inputs, port: usize) -> Option<usize> {
        match self.unit.options().decoupled {
            true => self.live_set(inputs.touch_set(port), self.fetched_touch_set),
            false => self.current_set(inputs),
        }
    }

    fn live_set(&self, now: usize, a_cycle_ago: usize) -> Option<usize> {
        let set = match self.unit.keeping() {
            Keeping::Ram => a_cycle_ago,
            Keeping::RegisterFile => now,
            Keeping::Register | Keeping::Outside => 0,
        };
        (self.sets_to_clear == 0 && set < self.unit.sets()).then_some(set)
    }

    fn counts_as_reset(&self, inputs: &Inputs) -> bool {
        self.unit.is_lazy() && (0..self.unit.ways()).all(|way| inputs.empty.bit(way))
    }

    fn stored_state(&self, inputs: &Inputs) -> &Bits {
        let set = self.current_set(inputs).filter(|_| !self.counts_as_reset(inputs));
        set.and_then(|set| self.sets.get(&set)).unwrap_or(&self.reset_state)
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

/// Logs one port's access.
fn log(unit: &Unit, state: &mut Bits, inputs: &Inputs, port: usize, victim: Option<usize>) {
    let (options, circuit) = (unit.options(), unit.circuit());
    let (way, miss) = match inputs.access(port) {
        Access::Idle => (None, false),
        Access::Hit(way) => (Some(way), false),
        Access::Fill(way) if options.decoupled => (Some(way), true),
        Access::Miss | Access::Fill(_) => (victim, true),
    };
    let way = way.filter(|&way| way < unit.ways());
    match way.map(|way| Touch { way, miss, costly: inputs.costly }) {
        Some(touch) if options.lock && !options.decoupled => {
            circuit.touch_with_locks(state, touch, &inputs.locked);
        }
        Some(touch) => circuit.touch(state, touch),
        None if unit.is_free_running() => circuit.idle(state),
        None => {}
    }
}
