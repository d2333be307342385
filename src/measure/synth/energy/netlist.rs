//! A netlist in Yosys's JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::common::error::Result;
use crate::common::tool::WorkFolder;
use crate::measure::synth::job::unreadable;

/// The name that Yosys gives the port of a RAM's read data ends so.
pub(super) const READ_DATA: &str = "_RD_DATA";

#[derive(Serialize, Deserialize)]
pub(super) struct Netlist {
    pub modules: BTreeMap<String, Module>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Module {
    pub attributes: Value,
    pub ports: BTreeMap<String, Port>,
    pub cells: BTreeMap<String, Cell>,
    pub netnames: Value,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Port {
    pub direction: String,
    pub bits: Vec<Bit>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    pub connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum Bit {
    /// Their numbers start at 2.
    Net(usize),
    Constant(char),
}

impl Netlist {
    pub fn read(folder: &WorkFolder, file: &str, top: &str) -> Result<Self> {
        let netlist: Option<Self> = serde_json::from_str(&folder.read(file)?).ok();
        netlist
            .filter(|it| it.modules.contains_key(top))
            .ok_or_else(|| unreadable("a netlist", file))
    }
}

impl Module {
    /// A number above that of every net.
    pub fn net_count(&self) -> usize {
        let pins = self.cells.values().flat_map(|cell| cell.connections.values());
        let bits = pins.chain(self.ports.values().map(|port| &port.bits)).flatten();
        let names = self.netnames.as_object().into_iter().flat_map(|names| names.values());
        let named = names.filter_map(|name| name["bits"].as_array()).flatten();
        let named = named.filter_map(|bit| Some(bit.as_u64()? as usize));
        bits.map(|bit| bit.index()).chain(named).fold(1, usize::max) + 1
    }
}

impl Cell {
    pub fn new<'a>(kind: &str, pins: impl IntoIterator<Item = (&'a str, Bit)>) -> Self {
        let connections = pins.into_iter().map(|(pin, bit)| (pin.to_owned(), vec![bit]));
        Self { kind: kind.to_owned(), connections: connections.collect() }
    }

    pub fn pin(&self, name: &str) -> Option<Bit> {
        self.connections.get(name)?.first().copied()
    }
}

impl Bit {
    /// Its number among the nets, where 0 and 1 are the constants. An undefined bit is 0.
    pub fn index(self) -> usize {
        match self {
            Self::Net(number) => number,
            Self::Constant(value) => usize::from(value == '1'),
        }
    }
}
