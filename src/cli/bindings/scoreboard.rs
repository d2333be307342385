//! A unit's model, driven an access at a time or a cycle at a time.

use std::collections::BTreeMap;

use super::pins::{Pinout, Pins};
use crate::common::bits::Bits;
use crate::common::error::{Result, refuse};
use crate::hardware::model::{Access, Inputs, Model};
use crate::hardware::ports::Role;
use crate::hardware::unit::{Storage, Unit};

/// The inputs that an access drives by itself.
const PART_OF_AN_ACCESS: [Role; 10] = [
    Role::Reset,
    Role::ResetLow,
    Role::SetIndex,
    Role::Lookup,
    Role::State,
    Role::Touch,
    Role::TouchSet,
    Role::TouchLookup,
    Role::Hit,
    Role::Way,
];

/// The methods that take a set are whole accesses: they spend the cycles that a RAM needs, and keep
/// the state of a unit that has no storage. `pins` are any other inputs, such as `locked`.
#[derive(Debug, Clone)]
pub struct Scoreboard {
    pinout: Pinout,
    model: Model,
    outside_states: BTreeMap<usize, Bits>,
}

impl Scoreboard {
    /// The unit just after a cycle of reset.
    pub fn new(unit: &Unit) -> Self {
        Self { pinout: Pinout::of(unit), model: Model::new(unit), outside_states: BTreeMap::new() }
    }

    /// The unit that is modelled.
    pub fn unit(&self) -> &Unit {
        &self.pinout.unit
    }

    /// Forgets every access.
    pub fn reset(&mut self) {
        *self = Self::new(self.unit());
    }

    /// The way that a miss would fill. It changes nothing.
    pub fn victim(&self, set: usize, pins: &Pins) -> Result<Option<usize>> {
        let inputs = self.inputs_for(set, pins)?;
        if self.unit().latency() == 0 {
            return Ok(self.model.outputs(&inputs).victim);
        }
        let mut model = self.model.clone();
        look_up(&mut model, &inputs);
        Ok(model.outputs(&inputs).victim)
    }

    /// Logs `access`, and returns the victim from before it.
    pub fn log(&mut self, access: Access, set: usize, pins: &Pins) -> Result<Option<usize>> {
        let ways = self.unit().ways();
        match access {
            Access::Fill(_) if !self.unit().options().decoupled => {
                refuse!("only a decoupled unit fills a way that you name. Log a miss instead")
            }
            Access::Hit(way) | Access::Fill(way) if way >= ways => {
                refuse!("there is no way {way}. Give a number below {ways}")
            }
            _ => {}
        }
        let mut inputs = self.inputs_for(set, pins)?;
        if self.unit().latency() > 0 {
            look_up(&mut self.model, &inputs);
        }
        inputs.accesses = vec![access];
        let outputs = self.model.step(&inputs);
        self.outside_states.extend(outputs.next_state.map(|state| (set, state)));
        Ok(outputs.victim)
    }

    /// Every output for these inputs, with no clock edge.
    pub fn outputs(&self, pins: &Pins) -> Result<Pins> {
        Ok(self.pinout.outputs(&self.model.outputs(&self.pinout.inputs(pins)?)))
    }

    /// One clock cycle: returns every output for these inputs, then takes the rising edge.
    pub fn step(&mut self, pins: &Pins) -> Result<Pins> {
        let outputs = self.model.step(&self.pinout.inputs(pins)?);
        Ok(self.pinout.outputs(&outputs))
    }

    /// An idle cycle on `set`.
    fn inputs_for(&self, set: usize, pins: &Pins) -> Result<Inputs> {
        let sets = self.unit().sets();
        if set >= sets && self.unit().storage() != Storage::None {
            refuse!("there is no set {set}. Give a set_index below {sets}, or more `sets`");
        }
        let mut inputs = self.pinout.inputs(pins)?;
        let is_driven = |name: &str| {
            self.pinout.input(name).is_some_and(|it| PART_OF_AN_ACCESS.contains(&it.role))
        };
        if let Some((name, _)) = pins.iter().find(|pin| is_driven(&pin.0)) {
            refuse!("an access drives `{name}` by itself. To drive every port, use `step`");
        }
        inputs.set_index = set;
        inputs.touch_sets = vec![set];
        inputs.state = self.outside_states.get(&set).cloned().unwrap_or_default();
        Ok(inputs)
    }
}

/// Gives a RAM its set a cycle early, once it has been cleared.
fn look_up(model: &mut Model, idle: &Inputs) {
    while !model.step(idle).ready {}
}
