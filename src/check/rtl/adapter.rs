//! A module with the unit's ports, around a user's module that has others.

use askama::Template;

use super::found_ports::FoundPort;
use super::values::Parameter;
use super::wiring::{Wire, Wiring};
use crate::hardware::ports::Direction;
use crate::hardware::unit::Unit;

pub(super) const ADAPTER: &str = "lrugen_adapter";
/// Goes before the name of a port that is passed through.
pub(super) const SPARE: &str = "spare_";

#[derive(Template)]
#[template(path = "testbenches/adapter.v")]
pub(super) struct Adapter<'a> {
    pub unit: &'a Unit,
    pub overrides: &'a [Parameter],
    pub wiring: &'a Wiring,
    /// Ports of the module that become ports of the adapter too, so that a guess can try them.
    pub passed: &'a [FoundPort],
}

impl Adapter<'_> {
    fn wire(&self, name: &str) -> Option<&Wire> {
        self.wiring.wires.iter().find(|wire| wire.ours.name == name)
    }

    /// Whether the unit has this port, and the module does not.
    fn lacks(&self, name: &str) -> bool {
        self.wire(name).is_some_and(|wire| !wire.is_connected())
    }

    /// A module that cannot say that all ways are locked is not given a miss then.
    fn spares_misses(&self) -> bool {
        self.lacks("no_victim") && self.wiring.has("hit") && !self.unit.options().decoupled
    }

    fn connections(&self) -> String {
        let named = self.wiring.wires.iter().filter(|wire| wire.theirs.is_some());
        let named = named.map(|wire| (&wire.name, format!("their_{}", wire.ours.name)));
        let driven =
            self.wiring.driven.iter().map(|(port, _)| (&port.name, format!("to_{}", port.name)));
        let passed = self.passed.iter().map(|port| (&port.name, format!("{SPARE}{}", port.name)));
        // Escaped, a name from VHDL may be a keyword.
        let all = named.chain(driven).chain(passed).map(|(port, net)| format!(".\\{port} ({net})"));
        all.collect::<Vec<_>>().join(", ")
    }

    /// `expression`, with the net in place of `touch` that holds back those misses.
    fn gated(&self, expression: &str) -> String {
        let words = expression.split_inclusive(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let gate = |word: &str| match word.trim_end_matches(|c: char| !c.is_ascii_alphanumeric()) {
            "touch" if self.spares_misses() => word.replacen("touch", "logged", 1),
            _ => word.to_owned(),
        };
        words.map(gate).collect()
    }
}
