//! The ports of a unit's module.

use super::options::{Setting, Storage};
use super::unit::Unit;
use crate::common::bits::index_bits;

/// Which way a port's signal flows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// Into the unit.
    Input,
    /// Out of the unit.
    Output,
}

/// One port of the Verilog module.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Port {
    /// Its name in the Verilog.
    pub name: &'static str,
    /// Input or output.
    pub direction: Direction,
    /// Its width.
    pub bits: usize,
    /// What it means, in a few words.
    pub meaning: &'static str,
}

impl Unit {
    /// The module's ports, in the order that it declares them.
    pub fn ports(&self) -> Vec<Port> {
        use Direction::{Input, Output};
        let options = self.options();
        let (ways, accesses) = (self.ways(), self.access_ports());
        let (in_ram, stateless) = (self.storage() == Storage::Ram, self.storage() == Storage::None);
        let set_index = if in_ram { "the set of the next cycle" } else { "the set of this cycle" };
        let touch = match (accesses, stateless) {
            (1, false) => "log an access at this edge",
            (1, true) => "log an access in `next_state`",
            _ => "one bit per port; port 0 is logged first",
        };
        let way = if options.one_hot {
            "at most one bit set; ignored on a miss"
        } else {
            "ignored on a miss"
        };
        let costly = self.scheme().has(Setting::Pool);
        let table = [
            (!stateless, "clk", Input, 1, ""),
            (!stateless, "rst", Input, 1, "synchronous, active high"),
            (options.sets.is_some(), "set_index", Input, index_bits(self.sets()), set_index),
            (stateless, "state", Input, self.state_bits(), "all zeros after reset"),
            (true, "touch", Input, accesses, touch),
            (true, "hit", Input, accesses, "1: to `way`; 0: to `victim`"),
            (true, "way", Input, accesses * self.way_port_bits(), way),
            (costly, "costly", Input, 1, "the line that a miss fills is slow to fetch"),
            (options.empty_first, "empty", Input, ways, "ways that hold no line"),
            (options.lock, "locked", Input, ways, "ways that must stay"),
            (true, "victim", Output, self.way_port_bits(), "the way to replace"),
            (options.lock, "no_victim", Output, 1, "every way is locked"),
            (in_ram, "ready", Output, 1, "low while the RAM is cleared after reset"),
            (
                stateless,
                "next_state",
                Output,
                self.state_bits(),
                "to be stored in place of `state`",
            ),
        ];
        let present = table.into_iter().filter(|row| row.0);
        present
            .map(|(_, name, direction, bits, meaning)| Port { name, direction, bits, meaning })
            .collect()
    }
}
