//! The values on a unit's ports in one cycle.

use crate::common::bits::Bits;
use crate::hardware::ports::{Port, Role};
use crate::hardware::scheme::rrip_rules::Hint;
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
    /// A miss, which goes to this cycle's victim. For a decoupled unit, `way` is wired to `victim`.
    Miss,
    /// A fill of this way. Only a decoupled unit reads the way: to any other, this is a miss.
    Fill(usize),
}

/// A unit's inputs in one cycle. Those that the unit has no port for are ignored.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Inputs {
    /// The reset is asserted, whatever its kind.
    pub rst: bool,
    /// One access for each port, port 0 first. Ports past the end are idle.
    pub accesses: Vec<Access>,
    /// The set: of this cycle, or of the next with RAM storage.
    pub set_index: usize,
    /// For a decoupled unit, the set of each port, as early as `set_index`. Those past the end are 0.
    pub touch_sets: Vec<usize>,
    /// `lookup` is low, so the unit stays on the set that it last took.
    pub stalled: bool,
    /// Likewise `touch_lookup`.
    pub touch_stalled: bool,
    /// The hint of each port. Those past the end are demands.
    pub hints: Vec<Hint>,
    /// The signature of each port, of which only the low bits count. Those past the end are 0.
    pub signatures: Vec<usize>,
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
    /// With a masked write, the bits of the state to write.
    pub write_mask: Option<Bits>,
    /// With a masked write, the values of those bits. The others are zero.
    pub write_data: Option<Bits>,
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
    pub(crate) fn access(&self, port: usize) -> Access {
        self.accesses.get(port).copied().unwrap_or_default()
    }

    pub(crate) fn touch_set(&self, port: usize) -> usize {
        self.touch_sets.get(port).copied().unwrap_or_default()
    }

    pub(crate) fn hint(&self, port: usize) -> Hint {
        self.hints.get(port).copied().unwrap_or_default()
    }

    pub(crate) fn signature(&self, port: usize) -> usize {
        self.signatures.get(port).copied().unwrap_or_default()
    }

    /// The bits on an input `port` of `unit`. `hit` and `way` are zero where no way is named,
    /// so a decoupled unit needs [`Access::Fill`] here.
    pub(crate) fn pins(&self, unit: &Unit, port: &Port) -> Bits {
        let accesses = (0..unit.access_ports()).map(|index| self.access(index));
        let side_by_side = |field: &dyn Fn(usize) -> Bits| {
            let (mut all, ports) = (Bits::zeros(port.bits), unit.access_ports());
            (0..ports).for_each(|index| all.place(index * port.bits / ports, &field(index)));
            all
        };
        let fitted = |bits: &Bits| Bits::zeros(port.bits).xor(bits);
        match port.role {
            Role::Reset => number(self.rst.into(), 1),
            Role::ResetLow => number((!self.rst).into(), 1),
            Role::SetIndex => number(self.set_index, port.bits),
            Role::State => fitted(&self.state),
            Role::Touch => accesses.map(|access| access != Access::Idle).collect(),
            Role::TouchSet => side_by_side(&|index| number(self.touch_set(index), unit.set_bits())),
            Role::Hit => accesses.map(|access| matches!(access, Access::Hit(_))).collect(),
            Role::Way => side_by_side(&|index| match self.access(index) {
                Access::Hit(way) | Access::Fill(way) => coded_way(unit, Some(way)),
                Access::Idle | Access::Miss => coded_way(unit, None),
            }),
            Role::Lookup => number((!self.stalled).into(), 1),
            Role::TouchLookup => number((!self.touch_stalled).into(), 1),
            Role::Hint => side_by_side(&|index| number(self.hint(index) as usize, 2)),
            Role::Signature => side_by_side(&|index| {
                number(self.signature(index), port.bits / unit.access_ports())
            }),
            Role::Costly => number(self.costly.into(), 1),
            Role::Empty => fitted(&self.empty),
            Role::Locked => fitted(&self.locked),
            _ => Bits::zeros(port.bits),
        }
    }
}

impl Outputs {
    pub(super) fn new(victim: Option<usize>, ready: bool) -> Self {
        Self { victim, ready, next_state: None, write_mask: None, write_data: None }
    }

    /// The bits on an output `port` of `unit`.
    pub(crate) fn pins(&self, unit: &Unit, port: &Port) -> Bits {
        let wide = |bits: &Option<Bits>| bits.clone().unwrap_or_else(|| Bits::zeros(port.bits));
        match port.role {
            Role::Victim => coded_way(unit, self.victim),
            Role::NoVictim => number(self.victim.is_none().into(), 1),
            Role::Ready => number(self.ready.into(), 1),
            Role::WriteMask => wide(&self.write_mask),
            Role::WriteData => wide(&self.write_data),
            Role::NextState => wide(&self.next_state),
            _ => Bits::zeros(port.bits),
        }
    }
}
