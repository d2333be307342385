//! Values on a unit's ports, by name, as the model's inputs and from its outputs.

use crate::common::bits::Bits;
use crate::common::error::{Result, refuse, unknown_name};
use crate::hardware::model::{Access, Inputs, Outputs};
use crate::hardware::ports::{Direction, Port, Role};
use crate::hardware::scheme::rrip_rules::Hint;
use crate::hardware::unit::Unit;

const HINTS: [Hint; 4] = [Hint::Demand, Hint::Prefetch, Hint::WriteBack, Hint::NoReuse];

/// A value for each of some ports.
pub type Pins = Vec<(String, Bits)>;

/// What the manual calls `port`.
pub fn role_of(port: &Port) -> &'static str {
    port.role.name()
}

/// A unit's ports, less the clock.
#[derive(Debug, Clone)]
pub(super) struct Pinout {
    pub unit: Unit,
    inputs: Vec<Port>,
    outputs: Vec<Port>,
}

impl Pinout {
    pub fn of(unit: &Unit) -> Self {
        let ports = unit.ports().into_iter().filter(|port| port.role != Role::Clock);
        let (inputs, outputs) = ports.partition(|port| port.direction == Direction::Input);
        Self { unit: unit.clone(), inputs, outputs }
    }

    /// An input that `pins` leaves out is idle: zero, or one for `rst_n` and the look-ups.
    pub fn inputs(&self, pins: &Pins) -> Result<Inputs> {
        let ports = self.unit.access_ports();
        let mut inputs = Inputs::default();
        let [mut touch, mut hit, mut way]: [Bits; 3] = Default::default();
        for (name, value) in pins {
            let (role, value) = self.fitted(name, value)?;
            match role {
                Role::Reset => inputs.rst = value.bit(0),
                Role::ResetLow => inputs.rst = !value.bit(0),
                Role::SetIndex => inputs.set_index = value.entry(0, value.width()),
                Role::TouchSet => inputs.touch_sets = side_by_side(&value, ports),
                Role::State => inputs.state = value,
                Role::Touch => touch = value,
                Role::Hit => hit = value,
                Role::Way => way = value,
                Role::Costly => inputs.costly = value.bit(0),
                Role::Empty => inputs.empty = value,
                Role::Locked => inputs.locked = value,
                Role::Lookup => inputs.stalled = !value.bit(0),
                Role::TouchLookup => inputs.touch_stalled = !value.bit(0),
                Role::Hint => {
                    inputs.hints =
                        side_by_side(&value, ports).into_iter().map(|it| HINTS[it]).collect()
                }
                Role::Signature => inputs.signatures = side_by_side(&value, ports),
                Role::TestEnable if !value.bit(0) => {}
                _ => refuse!("the model has no scan, and keeps its own SRAM. Leave out `{name}`"),
            }
        }
        for port in 0..ports {
            inputs.accesses.push(match (touch.bit(port), hit.bit(port)) {
                (false, _) => Access::Idle,
                (true, true) => Access::Hit(self.way(&way, port)?),
                (true, false) if self.unit.options().decoupled => {
                    Access::Fill(self.way(&way, port)?)
                }
                (true, false) => Access::Miss,
            });
        }
        Ok(inputs)
    }

    pub fn outputs(&self, outputs: &Outputs) -> Pins {
        let pin = |port: &Port| (port.name.to_owned(), outputs.pins(&self.unit, port));
        self.outputs.iter().filter(|port| !port.role.serves_macro()).map(pin).collect()
    }

    /// By its own name, or else by the manual's.
    pub fn input(&self, name: &str) -> Option<&Port> {
        let own = self.inputs.iter().find(|port| port.name == name);
        own.or_else(|| self.inputs.iter().find(|port| port.role.name() == name))
    }

    /// `value` at the width of the input `name`.
    fn fitted(&self, name: &str, value: &Bits) -> Result<(Role, Bits)> {
        let Some(port) = self.input(name) else {
            let names: Vec<&str> = self.inputs.iter().map(|port| port.name).collect();
            return Err(unknown_name("input", name, &names));
        };
        if (port.bits..value.width()).any(|index| value.bit(index)) {
            refuse!("the value is too wide for `{name}`. Give one below 2**{}", port.bits);
        }
        Ok((port.role, Bits::zeros(port.bits).xor(value)))
    }

    /// The number of the way that `port` names. One-hot zero is a way that does not exist.
    fn way(&self, pins: &Bits, port: usize) -> Result<usize> {
        let width = self.unit.way_port_bits();
        let mut ones = (0..width).filter(|index| pins.bit(port * width + index));
        if !self.unit.options().one_hot {
            return Ok(ones.map(|index| 1 << index).sum());
        }
        let way = ones.next().unwrap_or(width);
        if ones.next().is_some() {
            refuse!(
                "`way` is one-hot, and the unit's answer to two ways is not defined. Set one bit"
            );
        }
        Ok(way)
    }
}

fn side_by_side(value: &Bits, count: usize) -> Vec<usize> {
    (0..count).map(|index| value.entry(index, value.width() / count)).collect()
}
