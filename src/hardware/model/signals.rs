//! The values on a unit's ports in one cycle.

use crate::common::bits::Bits;
use crate::hardware::ports::Port;
use crate::hardware::unit::Unit;

/// What one port logs in a cycle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Access {
    /// `touch` is low.
    #[default]
    Idle,
    /// A hit on this way, by number even with one-hot ports. A way that does not exist is ignored.
    Hit(usize),
    /// A miss, which goes to this cycle's victim.
    Miss,
}

/// A unit's inputs in one cycle. Those that the unit has no port for are ignored.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Inputs {
    /// Synchronous reset.
    pub rst: bool,
    /// One access for each port, port 0 first. Ports past the end are idle.
    pub accesses: Vec<Access>,
    /// The set: of this cycle, or of the next with RAM storage.
    pub set_index: usize,
    /// Whether the line that a miss fills is slow to fetch.
    pub costly: bool,
    /// The ways that hold no line.
    pub empty: Bits,
    /// The ways that must stay.
    pub locked: Bits,
    /// The state, when the unit has no storage.
    pub state: Bits,
}

impl From<Access> for Inputs {
    fn from(access: Access) -> Self {
        Self { accesses: vec![access], ..Self::default() }
    }
}

/// A unit's outputs in one cycle, before its clock edge.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outputs {
    /// The way to replace, by number; `None` when every way is locked.
    pub victim: Option<usize>,
    /// Whether touches are logged. Only RAM storage is ever not ready.
    pub ready: bool,
    /// The state to store, when the unit has no storage.
    pub next_state: Option<Bits>,
}

fn number(value: usize, width: usize) -> Bits {
    let mut bits = Bits::zeros(width);
    bits.set_field(0, width.min(64), value as u64);
    bits
}

/// A way as the unit's ports carry it. No way at all is zero in both codes.
fn coded_way(unit: &Unit, way: Option<usize>) -> Bits {
    if unit.options().one_hot {
        (0..unit.ways()).map(|index| way == Some(index)).collect()
    } else {
        number(way.unwrap_or(0), unit.way_bits())
    }
}

impl Inputs {
    /// The bits on an input `port` of `unit`. `hit` and `way` are zero where they are ignored.
    pub(crate) fn pins(&self, unit: &Unit, port: &Port) -> Bits {
        let accesses = (0..unit.access_ports()).map(|index| self.accesses.get(index).copied());
        let hits = accesses.clone().map(|access| match access {
            Some(Access::Hit(way)) => Some(way),
            _ => None,
        });
        let fitted = |bits: &Bits| Bits::zeros(port.bits).xor(bits);
        match port.name {
            "rst" => number(self.rst.into(), 1),
            "set_index" => number(self.set_index, port.bits),
            "state" => fitted(&self.state),
            "touch" => accesses.map(|access| access.unwrap_or_default() != Access::Idle).collect(),
            "hit" => hits.map(|way| way.is_some()).collect(),
            "way" => {
                let mut ways = Bits::zeros(port.bits);
                for (index, way) in hits.enumerate() {
                    ways.place(index * unit.way_port_bits(), &coded_way(unit, way));
                }
                ways
            }
            "costly" => number(self.costly.into(), 1),
            "empty" => fitted(&self.empty),
            "locked" => fitted(&self.locked),
            _ => Bits::zeros(port.bits),
        }
    }
}

impl Outputs {
    /// The bits on an output `port` of `unit`.
    pub(crate) fn pins(&self, unit: &Unit, port: &Port) -> Bits {
        match port.name {
            "victim" => coded_way(unit, self.victim),
            "no_victim" => number(self.victim.is_none().into(), 1),
            "ready" => number(self.ready.into(), 1),
            _ => self.next_state.clone().unwrap_or_else(|| Bits::zeros(port.bits)),
        }
    }
}
