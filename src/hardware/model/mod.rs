//! A cycle-exact model of a whole unit: storage, masks and ports around a scheme's circuit.

mod signals;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use crate::common::bits::Bits;
use crate::hardware::scheme::rrip_rules::Hint;
use crate::hardware::scheme::{Occasion, OtherParts, Touch};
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
    /// The state of a set that has not been touched.
    reset_state: Bits,
    others: OtherParts,
    /// The sets that have been clocked since reset.
    sets: BTreeMap<usize, Bits>,
    /// With RAM storage: the `set_index` and `touch_set` last taken, and the sets still to clear.
    fetched_set: usize,
    fetched_touch_sets: Vec<usize>,
    sets_to_clear: usize,
}

impl Model {
    /// The unit just after a cycle of reset.
    pub fn new(unit: &Unit) -> Self {
        Self {
            unit: unit.clone(),
            reset_state: unit.circuit().reset_state(),
            others: OtherParts::default(),
            sets: BTreeMap::new(),
            fetched_set: 0,
            fetched_touch_sets: Vec::new(),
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
            for port in 0..self.unit.access_ports() {
                log(&self.unit, (0, &mut state), &mut OtherParts::default(), inputs, port, victim);
            }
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
        let ports = 0..self.unit.access_ports();
        let is_touched = ports.clone().any(|port| inputs.access(port) != Access::Idle);
        if let Some(set) =
            self.current_set(inputs).filter(|_| is_touched && self.counts_as_reset(inputs))
        {
            self.sets.remove(&set);
            self.others.of_each_leader.remove(&set);
        }
        for port in ports {
            if let Some(set) = self.touched_set(inputs, port) {
                let state = self.sets.entry(set).or_insert_with(|| self.reset_state.clone());
                log(&self.unit, (set, state), &mut self.others, inputs, port, outputs.victim);
            }
        }
        self.fetch(inputs);
        self.sets_to_clear = self.sets_to_clear.saturating_sub(1);
        if inputs.rst {
            self.reset();
        }
        outputs
    }

    /// Takes the sets of the next cycle. A RAM that is being cleared ends on its last.
    fn fetch(&mut self, inputs: &Inputs) {
        let options = self.unit.options();
        let last = (self.sets_to_clear > 0).then(|| self.unit.sets() - 1);
        match options.read_enable && inputs.stalled {
            false => self.fetched_set = inputs.set_index,
            true => self.fetched_set = last.unwrap_or(self.fetched_set),
        }
        match (options.read_enable && inputs.touch_stalled, last) {
            (false, _) => self.fetched_touch_sets.clone_from(&inputs.touch_sets),
            (true, Some(last)) => self.fetched_touch_sets = vec![last],
            (true, None) => {}
        }
    }

    /// What the reset does: at a clock edge, or at once if it is asynchronous.
    pub(crate) fn reset(&mut self) {
        self.others.of_all_sets = None;
        if !self.unit.is_lazy() {
            self.sets.clear();
            self.others = OtherParts::default();
            self.sets_to_clear = if self.unit.clears_ram() { self.unit.sets() } else { 0 };
        }
    }

    /// What the scheme chooses from in this cycle: the templates' signal `set_state`.
    pub(crate) fn state(&self, inputs: &Inputs) -> Bits {
        match self.unit.keeping() {
            Keeping::Outside => self.reset_state.xor(&inputs.state),
            _ => self.stored_state(inputs).clone(),
        }
    }

    /// The set of this cycle's victim, if it exists and is ready. Sets that share a state are set 0.
    pub(crate) fn current_set(&self, inputs: &Inputs) -> Option<usize> {
        if self.unit.options().shared {
            Some(0)
        } else {
            self.live_set(inputs.set_index, self.fetched_set)
        }
    }

    /// Likewise the set that `port` logs to in this cycle.
    pub(crate) fn touched_set(&self, inputs: &Inputs, port: usize) -> Option<usize> {
        let fetched = self.fetched_touch_sets.get(port).copied().unwrap_or_default();
        match self.unit.options().decoupled {
            true => self.live_set(inputs.touch_set(port), fetched),
            false => self.live_set(inputs.set_index, self.fetched_set),
        }
    }

    fn live_set(&self, now: usize, fetched: usize) -> Option<usize> {
        let set = match self.unit.options().sets {
            None => 0,
            Some(_) if self.unit.latency() > 0 => fetched,
            Some(_) => now,
        };
        let is_live = self.sets_to_clear == 0 && set < self.unit.sets();
        is_live.then_some(if self.unit.options().shared { 0 } else { set })
    }

    /// Whether a unit with `--low-power` may write a set for this cycle's accesses.
    pub(crate) fn may_write(&self, inputs: &Inputs) -> bool {
        let (mut others, mut changed) = (self.others.clone(), self.sets_to_clear > 0 || inputs.rst);
        for port in
            (0..self.unit.access_ports()).filter(|&port| inputs.access(port) != Access::Idle)
        {
            changed |=
                !matches!(inputs.access(port), Access::Hit(_)) || self.counts_as_reset(inputs);
            if let Some(set) = self.touched_set(inputs, port) {
                let before = self.sets.get(&set).unwrap_or(&self.reset_state);
                let mut state = before.clone();
                log(&self.unit, (set, &mut state), &mut others, inputs, port, None);
                changed |= state != *before;
            }
        }
        changed
    }

    fn counts_as_reset(&self, inputs: &Inputs) -> bool {
        let is_cleared_lazily = self.unit.is_lazy() && !self.unit.never_clears();
        is_cleared_lazily && (0..self.unit.ways()).all(|way| inputs.empty.bit(way))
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

/// Logs one port's access to a set.
fn log(
    unit: &Unit,
    (set, state): (usize, &mut Bits),
    others: &mut OtherParts,
    inputs: &Inputs,
    port: usize,
    victim: Option<usize>,
) {
    let (options, circuit) = (unit.options(), unit.circuit());
    let (way, miss) = match inputs.access(port) {
        Access::Idle => (None, false),
        Access::Hit(way) => (Some(way), false),
        Access::Fill(way) if options.decoupled => (Some(way), true),
        Access::Miss | Access::Fill(_) => (victim, true),
    };
    let way = way.filter(|&way| way < unit.ways());
    match way.map(|way| Touch { way, miss, costly: inputs.costly }) {
        Some(touch) => {
            let locked =
                if options.lock && !options.decoupled { &inputs.locked } else { &Bits::default() };
            let hint = if options.hints { inputs.hint(port) } else { Hint::Demand };
            let signature = inputs.signature(port) % (1 << unit.signature_bits().unwrap_or(0));
            circuit.touch_in(state, others, touch, Occasion { set, hint, signature, locked });
        }
        None if unit.is_free_running() => circuit.idle(state),
        None => {}
    }
}
