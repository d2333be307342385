//! The ports and parameters of a unit's module.

use super::options::{MAX_WAYS, Reset, Setting, Storage};
use super::unit::Unit;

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
    /// Its width. With parameters, at their defaults.
    pub bits: usize,
    /// What it means, in a few words.
    pub meaning: &'static str,
    /// Its width in the module's constants, unless it is a scalar.
    #[serde(skip)]
    pub(crate) formula: Option<String>,
}

/// A parameter of the module, and the values that it may have.
pub(crate) struct Parameter {
    pub name: &'static str,
    pub default: usize,
    pub least: usize,
    pub most: usize,
}

/// A number of bits, and how a vector of them is declared.
#[derive(Clone)]
struct Width(usize, Option<String>);

impl Width {
    fn vector(bits: usize, constant: &str) -> Self {
        Self(bits, Some(constant.to_owned()))
    }

    fn for_each_port(&self, ports: usize) -> Self {
        match &self.1 {
            _ if ports == 1 => self.clone(),
            Some(constant) => Self::vector(ports * self.0, &format!("PORTS*{constant}")),
            None => Self::vector(ports, "PORTS"),
        }
    }
}

impl Unit {
    /// The module's ports, in the order that it declares them.
    pub fn ports(&self) -> Vec<Port> {
        use Direction::{Input, Output};
        let (options, accesses) = (self.options(), self.access_ports());
        let (has_sets, outside) = (options.sets.is_some(), self.storage() == Storage::None);
        let costly = self.scheme().has(Setting::Pool);

        let bit = &Width(1, None);
        let mask = &Width::vector(self.ways(), "WAYS");
        let number = &Width::vector(self.way_bits(), "WAY_BITS");
        let set = &Width::vector(self.set_bits(), "SET_BITS");
        let state = &Width::vector(self.state_bits(), "STATE_BITS");
        let way = if options.one_hot { mask } else { number };
        let [bits, ways, sets] = &[bit, way, set].map(|width| width.for_each_port(accesses));

        let table = [
            (!outside, "clk", Input, bit),
            (!outside, options.reset.port(), Input, bit),
            (has_sets, "set_index", Input, set),
            (outside, "state", Input, state),
            (true, "touch", Input, bits),
            (has_sets && options.decoupled, "touch_set", Input, sets),
            (true, "hit", Input, bits),
            (true, "way", Input, ways),
            (costly, "costly", Input, bit),
            (options.empty_first, "empty", Input, mask),
            (options.lock, "locked", Input, mask),
            (true, "victim", Output, way),
            (options.lock, "no_victim", Output, bit),
            (self.has_ready(), "ready", Output, bit),
            (outside, "next_state", Output, state),
            (options.masked_write, "write_mask", Output, state),
            (options.masked_write, "write_data", Output, state),
        ];
        let port = |(_, name, direction, width): (bool, _, _, &Width)| Port {
            name,
            direction,
            bits: width.0,
            meaning: self.meaning(name),
            formula: width.1.clone(),
        };
        table.into_iter().filter(|row| row.0).map(port).collect()
    }

    fn meaning(&self, port: &str) -> &'static str {
        let options = self.options();
        let (early, named) = (self.storage() == Storage::Ram, options.decoupled);
        match port {
            "rst" | "rst_n" if self.is_lazy() => "clears nothing: empty every way instead",
            "rst" | "rst_n" => match options.reset {
                Reset::SyncHigh => "synchronous, active high",
                Reset::SyncLow => "synchronous, active low",
                Reset::AsyncHigh => "asynchronous, active high",
                Reset::AsyncLow => "asynchronous, active low",
            },
            "set_index" | "touch_set" if options.shared => "ignored: all sets share one state",
            "set_index" if named && early => "the set of the next cycle's `victim`",
            "set_index" if named => "the set of `victim`",
            "set_index" if early => "the set of the next cycle",
            "set_index" => "the set of this cycle",
            "state" => "all zeros after reset",
            "touch" if self.access_ports() > 1 => "one bit per port; port 0 is logged first",
            "touch" if self.storage() == Storage::None => "log an access in `next_state`",
            "touch" => "log an access at this edge",
            "touch_set" if early => "the set of the next cycle's access",
            "touch_set" => "the set of the access",
            "hit" if named => "1: a hit on `way`; 0: a fill of it",
            "hit" => "1: to `way`; 0: to `victim`",
            "way" if named && options.one_hot => "at most one bit set",
            "way" if named => "the way of the hit or fill",
            "way" if options.one_hot => "at most one bit set; ignored on a miss",
            "way" => "ignored on a miss",
            "costly" => "the line that a miss fills is slow to fetch",
            "empty" => "ways that hold no line",
            "locked" => "ways that must stay",
            "victim" => "the way to replace",
            "no_victim" => "every way is locked",
            "ready" => "low while the RAM is cleared after reset",
            "next_state" => "to be stored in place of `state`",
            "write_mask" => "the bits to write; on a hit, known without `state`",
            "write_data" => "their new values",
            _ => "",
        }
    }

    /// None, unless they were asked for.
    pub(crate) fn parameters(&self) -> Vec<Parameter> {
        let options = self.options();
        let fewest_ways = options.columns.max(options.pool).unwrap_or(1);
        let ways =
            Parameter { name: "WAYS", default: self.ways(), least: fewest_ways, most: MAX_WAYS };
        let sets =
            |default| Parameter { name: "SETS", default, least: 1, most: options.most_sets() };
        [ways].into_iter().chain(options.sets.map(sets)).filter(|_| options.parameters).collect()
    }
}
