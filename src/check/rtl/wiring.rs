//! Which port of the user's module each port of the unit goes to.

use super::found_ports::FoundPort;
use super::values::{Connection, Tie, operands};
use crate::common::error::{Error, Result, refuse, unknown_name};
use crate::hardware::ports::{Direction, Port};
use crate::hardware::unit::Unit;

/// The ports as wide as the state, whose code is a module's own business.
const STATE_PORTS: [&str; 4] = ["state", "next_state", "write_mask", "write_data"];

/// One of the unit's ports, and its other end.
#[derive(Debug, Clone)]
pub(super) struct Wire {
    pub ours: Port,
    /// The name that is looked for.
    pub name: String,
    pub inverted: bool,
    pub theirs: Option<FoundPort>,
    /// An expression of `--port` reads it.
    pub is_operand: bool,
    /// The module gives this number as one bit for each way.
    pub is_one_hot: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Wiring {
    pub wires: Vec<Wire>,
    /// Inputs of the module, each with the Verilog that drives it.
    pub driven: Vec<(FoundPort, String)>,
    /// The module's ports that nothing above reaches.
    pub spare: Vec<FoundPort>,
    /// Whether a one-hot `way` can stand for `touch`, with no bit set for an idle cycle.
    way_can_idle: bool,
}

impl Wiring {
    /// Refuses flags that name no port or contradict each other. Other faults are left to show.
    pub fn new(
        unit: &Unit,
        found: &[FoundPort],
        connections: &[Connection],
        ties: &[Tie],
    ) -> Result<Self> {
        let mut spare = found.to_vec();
        let mut claim =
            |name: &str| spare.iter().position(|port| port.name == name).map(|at| spare.remove(at));
        let twice = |name: &str| {
            Error::Input(format!("`{name}` is in --port or --tie twice. Give it once"))
        };
        let mut take = |name: &str| match claim(name) {
            Some(port) => Ok(port),
            None if found.iter().any(|port| port.name == name) => Err(twice(name)),
            None => {
                let known: Vec<&str> = found.iter().map(|port| port.name.as_str()).collect();
                Err(unknown_name(&format!("port of `{}` called", unit.name()), name, &known))
            }
        };
        let unwired = |ours: Port| {
            let name = ours.name.to_owned();
            Wire { name, ours, inverted: false, theirs: None, is_operand: false, is_one_hot: false }
        };
        let mut wires: Vec<Wire> = unit.ports().into_iter().map(unwired).collect();
        let mut driven = Vec::new();
        for connection in connections {
            match connection {
                Connection::Renaming { ours, theirs, inverted } => {
                    let advice = "--port takes the unit's name first, then the module's";
                    let (wire, flipped) = wire_called(&mut wires, ours, advice)?;
                    let port = take(theirs)?;
                    wire.is_one_hot =
                        ours == "victim" && port.bits == unit.ways() && port.bits > wire.ours.bits;
                    if wire.theirs.replace(port).is_some() {
                        return Err(twice(ours));
                    }
                    (wire.name, wire.inverted) = (theirs.clone(), *inverted != flipped);
                }
                Connection::Driving { theirs, expression } => {
                    for name in operands(expression).map_err(Error::Input)? {
                        let advice = "an expression in --port reads the unit's ports";
                        let (wire, _) = wire_called(&mut wires, name, advice)?;
                        wire.is_operand |= wire.ours.direction == Direction::Input;
                    }
                    let port = input(take(theirs)?, &format!("--port '{connection}'"))?;
                    driven.push((port, expression.clone()));
                }
            }
        }
        for tie in ties {
            driven.push(tied(take(&tie.theirs)?, tie)?);
        }
        for wire in wires.iter_mut().filter(|wire| wire.theirs.is_none()) {
            wire.theirs = claim(&wire.name);
        }
        let way_can_idle = unit.options().one_hot && unit.access_ports() == 1;
        let mut wiring = Self { wires, driven, spare, way_can_idle };
        if let Some(bits) = wiring.theirs("state").map(|state| state.bits) {
            let wires = wiring.wires.iter_mut();
            wires.filter(|wire| wire.holds_state()).for_each(|wire| wire.ours.bits = bits);
        }
        Ok(wiring)
    }

    pub fn has(&self, ours: &str) -> bool {
        self.wires.iter().any(|wire| wire.ours.name == ours && wire.is_connected())
    }

    /// Whether the module can do without this port.
    pub fn is_optional(&self, ours: &str) -> bool {
        ["hit", "ready", "no_victim"].contains(&ours)
            || (ours == "touch" && self.way_can_idle && !self.has("hit"))
    }

    /// Outputs beyond the unit's are left open; an input beyond them would float.
    pub fn floating(&self) -> impl Iterator<Item = &FoundPort> {
        self.spare.iter().filter(|port| port.direction == Direction::Input)
    }

    pub fn faulty(&self) -> impl Iterator<Item = &Wire> {
        self.wires.iter().filter(|wire| match &wire.theirs {
            Some(port) => {
                port.direction != wire.ours.direction
                    || (port.bits != wire.ours.bits && !wire.is_one_hot)
            }
            None => !wire.is_operand && !self.is_optional(wire.ours.name),
        })
    }

    /// Whether the module has the unit's ports as it stands.
    pub fn is_direct(&self) -> bool {
        let is_direct =
            |wire: &Wire| wire.name == wire.ours.name && !wire.inverted && !wire.is_one_hot;
        self.driven.is_empty() && self.wires.iter().all(|w| w.theirs.is_some() && is_direct(w))
    }

    fn theirs(&self, ours: &str) -> Option<&FoundPort> {
        self.wires.iter().find(|wire| wire.ours.name == ours)?.theirs.as_ref()
    }
}

impl Wire {
    pub fn is_connected(&self) -> bool {
        self.theirs.is_some() || self.is_operand
    }

    pub fn holds_state(&self) -> bool {
        STATE_PORTS.contains(&self.ours.name)
    }
}

/// The reset answers to the name of either polarity; the flag says that it was the other.
fn wire_called<'a>(
    wires: &'a mut [Wire],
    name: &str,
    advice: &str,
) -> Result<(&'a mut Wire, bool)> {
    let known: Vec<&str> = wires.iter().map(|wire| wire.ours.name).collect();
    let is_reset = |name: &str| matches!(name, "rst" | "rst_n");
    match known.iter().position(|&ours| ours == name || (is_reset(ours) && is_reset(name))) {
        Some(at) => Ok((&mut wires[at], known[at] != name)),
        None => refuse!("{advice}. With these options, {}", unknown_name("port", name, &known)),
    }
}

fn input(port: FoundPort, flag: &str) -> Result<FoundPort> {
    if port.direction == Direction::Output {
        refuse!("{flag} names an output. Leave it out: spare outputs are left open");
    }
    Ok(port)
}

fn tied(port: FoundPort, tie: &Tie) -> Result<(FoundPort, String)> {
    let port = input(port, &format!("--tie {tie}"))?;
    if tie.value.checked_ilog2().is_some_and(|top| top as usize >= port.bits) {
        refuse!("--tie {tie} does not fit, as the port's width is {}", port.bits);
    }
    let literal = format!("{}'d{}", port.bits, tie.value);
    Ok((port, literal))
}
