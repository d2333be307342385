//! What to tell a user whose module does not have the unit's ports.

use super::found_ports::FoundPort;
use super::names::words;
use super::wiring::{Wire, Wiring};
use crate::common::report::shell_words;
use crate::hardware::ports::Direction;
use crate::hardware::unit::Unit;

/// The flag that gives the unit each input.
const OPTIONS: [(&str, &str); 6] = [
    ("set_index", "--sets"),
    ("touch_set", "--decoupled"),
    ("empty", "--empty-first"),
    ("locked", "--lock"),
    ("state", "--storage none"),
    ("costly", "--scheme tdif"),
];

/// The faults, the module's own ports and the flags that may mend them, or `None` if it fits.
pub(super) fn on_ports(
    unit: &Unit,
    wiring: &Wiring,
    found: &[FoundPort],
    parameters: &[String],
    guess: impl FnOnce() -> Option<Vec<String>>,
) -> Option<String> {
    let wrong = wiring.faulty().map(|wire| fault(unit, wire));
    let faults: Vec<String> = wrong.chain(wiring.floating().map(surplus)).collect();
    if faults.is_empty() {
        return None;
    }
    let listed = |direction| {
        let ports = found.iter().filter(|port| port.direction == direction);
        let ports = ports.map(|port| match port.bits {
            1 => port.name.clone(),
            bits => format!("{}[{}:0]", port.name, bits - 1),
        });
        ports.collect::<Vec<_>>().join(", ")
    };
    let mut lines = vec![
        format!("  {}", faults.join("\n  ")),
        format!("Its inputs:     {}", listed(Direction::Input)),
        format!("Its outputs:    {}", listed(Direction::Output)),
    ];
    if !parameters.is_empty() {
        lines.push(format!("Its parameters: {}", parameters.join(", ")));
    }
    lines.push(match guess() {
        Some(flags) => format!(
            "With these flags it behaves like a replacement unit in a short simulation:\n  {}",
            shell_words(flags)
        ),
        None => "No wiring that was tried behaves like a replacement unit. Check --ways and the \
            unit options. -G NAME=VALUE sets a parameter, --port OURS=THEIRS names a port, and \
            --port 'THEIRS:=EXPRESSION' drives an input"
            .to_owned(),
    });
    Some(lines.join("\n"))
}

fn kind(direction: Direction, bits: usize) -> String {
    let direction = if direction == Direction::Input { "input" } else { "output" };
    format!("an {direction} of {bits} bit{}", if bits == 1 { "" } else { "s" })
}

fn fault(unit: &Unit, wire: &Wire) -> String {
    let (name, should) = (&wire.name, kind(wire.ours.direction, wire.ours.bits));
    let Some(theirs) = &wire.theirs else {
        return format!("`{name}` is missing; it should be {should}");
    };
    let is_one_hot = matches!(wire.ours.name, "way" | "victim") && theirs.bits == unit.ways();
    let hint = if is_one_hot && !unit.options().one_hot { " (or give --one-hot)" } else { "" };
    format!("`{name}` is {}; it should be {should}{hint}", kind(theirs.direction, theirs.bits))
}

fn option_for(port: &FoundPort) -> Option<&'static str> {
    let name = words(&port.name).join("_");
    OPTIONS.iter().find(|(ours, _)| *ours == name).map(|&(_, flag)| flag)
}

fn surplus(port: &FoundPort) -> String {
    let hint = option_for(port).map_or(String::new(), |flag| format!(" without {flag}"));
    format!("`{}` is an input that the unit does not have{hint}", port.name)
}
