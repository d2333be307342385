//! Values on a unit's ports, by name, as the model's inputs and from its outputs.

use crate::common::bits::Bits;
use crate::common::error::{Result, refuse, unknown_name};
use crate::hardware::model::{Access, Inputs, Outputs};
use crate::hardware::ports::{Direction, Port};
use crate::hardware::unit::Unit;

/// A value for each of some ports.
pub type Pins = Vec<(String, Bits)>;

/// A unit's ports, less the clock.
#[derive(Debug, Clone)]
pub(super) struct Pinout {
    pub unit: Unit,
    inputs: Vec<Port>,
    outputs: Vec<Port>,
}

impl Pinout {
    pub fn of(unit: &Unit) -> Self {
        let ports = unit.ports().into_iter().filter(|port| port.name != "clk");
        let (inputs, outputs) = ports.partition(|port| port.direction == Direction::Input);
        Self { unit: unit.clone(), inputs, outputs }
    }

    /// An input that `pins` leaves out is idle: zero, or one for `rst_n`.
    pub fn inputs(&self, pins: &Pins) -> Result<Inputs> {
        let ports = self.unit.access_ports();
        let mut inputs = Inputs::default();
        let [mut touch, mut hit, mut way]: [Bits; 3] = Default::default();
        for (name, value) in pins {
            let value = self.fitted(name, value)?;
            match name.as_str() {
                "rst" => inputs.rst = value.bit(0),
                "rst_n" => inputs.rst = !value.bit(0),
                "set_index" => inputs.set_index = value.entry(0, value.width()),
                "touch_set" => inputs.touch_sets = side_by_side(&value, ports),
                "state" => inputs.state = value,
                "touch" => touch = value,
                "hit" => hit = value,
                "way" => way = value,
                "costly" => inputs.costly = value.bit(0),
                "empty" => inputs.empty = value,
                "locked" => inputs.locked = value,
                _ => refuse!("the model cannot take the input `{name}`. Leave it out"),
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
        self.outputs.iter().map(pin).collect()
    }

    /// `value` at the width of the input `name`.
    fn fitted(&self, name: &str, value: &Bits) -> Result<Bits> {
        let Some(port) = self.inputs.iter().find(|port| port.name == name) else {
            let names: Vec<&str> = self.inputs.iter().map(|port| port.name).collect();
            return Err(unknown_name("input", name, &names));
        };
        if (port.bits..value.width()).any(|index| value.bit(index)) {
            refuse!("the value is too wide for `{name}`. Give one below 2**{}", port.bits);
        }
        Ok(Bits::zeros(port.bits).xor(value))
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
