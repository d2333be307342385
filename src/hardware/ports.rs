//! The ports and parameters of a unit's module.

use super::hdl::Parameter;
use super::options::{MAX_WAYS, Reset, Setting, Storage};
use super::unit::Unit;

macro_rules! roles {
    ($($role:ident = $name:literal,)*) => {
        /// What a port is for, whatever it is called.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
        pub(crate) enum Role {
            $(#[serde(rename = $name)] $role,)*
        }

        impl Role {
            /// What the manual and the templates call the port.
            pub fn name(self) -> &'static str {
                match self { $(Self::$role => $name,)* }
            }
        }
    };
}

roles! {
    Clock = "clk",
    Reset = "rst",
    ResetLow = "rst_n",
    TestEnable = "test_enable",
    SetIndex = "set_index",
    Lookup = "lookup",
    State = "state",
    Touch = "touch",
    TouchSet = "touch_set",
    TouchLookup = "touch_lookup",
    Hit = "hit",
    Way = "way",
    Hint = "hint",
    Signature = "signature",
    Costly = "costly",
    Empty = "empty",
    Locked = "locked",
    Victim = "victim",
    NoVictim = "no_victim",
    Ready = "ready",
    NextState = "next_state",
    WriteMask = "write_mask",
    WriteData = "write_data",
    RamRead = "ram_read",
    RamReadAddress = "ram_read_address",
    RamReadData = "ram_read_data",
    RamWrite = "ram_write",
    RamWriteAddress = "ram_write_address",
    RamWriteData = "ram_write_data",
}

impl Role {
    /// Whether the port is for the user's SRAM.
    pub fn serves_macro(self) -> bool {
        (Self::RamRead as u8..=Self::RamWriteData as u8).contains(&(self as u8))
    }
}

/// Which way a port's signal flows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// Into the unit.
    Input,
    /// Out of the unit.
    Output,
}

/// One port of the module.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Port {
    /// Its name in the source.
    pub name: &'static str,
    pub(crate) role: Role,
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

/// A number of bits, and how a vector of them is declared.
#[derive(Clone)]
struct Width(usize, Option<String>);

impl Width {
    fn vector(bits: usize, constant: &str) -> Self {
        Self(bits, Some(constant.to_owned()))
    }

    /// `count` of these side by side. The module's constant for that is `counted_by`.
    fn times(&self, count: usize, counted_by: &str) -> Self {
        match &self.1 {
            _ if count == 1 => self.clone(),
            Some(constant) => Self::vector(count * self.0, &format!("{counted_by}*{constant}")),
            None => Self::vector(count, counted_by),
        }
    }
}

impl Unit {
    pub(crate) fn has_port(&self, role: Role) -> bool {
        self.pins().iter().any(|port| port.role == role)
    }

    /// The ports under the names of their roles.
    pub(crate) fn pins(&self) -> Vec<Port> {
        use Direction::{Input, Output};
        let (options, accesses) = (self.options(), self.access_ports());
        let (has_sets, outside) = (options.sets.is_some(), self.storage() == Storage::None);
        let (in_macro, is_low) = (self.storage() == Storage::Macro, options.reset.is_low());

        let bit = &Width(1, None);
        let mask = &Width::vector(self.ways(), "WAYS");
        let number = &Width::vector(self.way_bits(), "WAY_BITS");
        let set = &Width::vector(self.set_bits(), "SET_BITS");
        let state = &Width::vector(self.state_bits(), "STATE_BITS");
        let hint = &Width::vector(2, "2");
        let signature = &Width::vector(self.signature_bits().unwrap_or(0), "SIGNATURE_BITS");
        let way = if options.one_hot { mask } else { number };
        let [bits, ways, sets, hints, signatures] =
            &[bit, way, set, hint, signature].map(|width| width.times(accesses, "PORTS"));
        let [reads, addresses, words] =
            &[bit, set, state].map(|width| width.times(self.ram_reads(), "2"));

        let table = [
            (!outside, Role::Clock, Input, bit),
            (!outside && !is_low, Role::Reset, Input, bit),
            (!outside && is_low, Role::ResetLow, Input, bit),
            (options.has_clock_gates(), Role::TestEnable, Input, bit),
            (has_sets, Role::SetIndex, Input, set),
            (options.read_enable, Role::Lookup, Input, bit),
            (outside, Role::State, Input, state),
            (true, Role::Touch, Input, bits),
            (has_sets && options.decoupled, Role::TouchSet, Input, sets),
            (options.read_enable && options.decoupled, Role::TouchLookup, Input, bit),
            (true, Role::Hit, Input, bits),
            (true, Role::Way, Input, ways),
            (options.hints, Role::Hint, Input, hints),
            (signature.0 > 0, Role::Signature, Input, signatures),
            (self.scheme().has(Setting::Pool), Role::Costly, Input, bit),
            (options.empty_first, Role::Empty, Input, mask),
            (options.lock, Role::Locked, Input, mask),
            (true, Role::Victim, Output, way),
            (options.lock, Role::NoVictim, Output, bit),
            (self.has_ready(), Role::Ready, Output, bit),
            (outside, Role::NextState, Output, state),
            (options.masked_write, Role::WriteMask, Output, state),
            (options.masked_write, Role::WriteData, Output, state),
            (in_macro, Role::RamRead, Output, reads),
            (in_macro, Role::RamReadAddress, Output, addresses),
            (in_macro, Role::RamReadData, Input, words),
            (in_macro, Role::RamWrite, Output, bit),
            (in_macro, Role::RamWriteAddress, Output, set),
            (in_macro, Role::RamWriteData, Output, state),
        ];
        let port = |(_, role, direction, width): (bool, Role, _, &Width)| Port {
            name: role.name(),
            role,
            direction,
            bits: width.0,
            meaning: self.meaning(role),
            formula: width.1.clone(),
        };
        table.into_iter().filter(|row| row.0).map(port).collect()
    }

    fn meaning(&self, role: Role) -> &'static str {
        let options = self.options();
        let (early, named) = (options.reads_early(), options.decoupled);
        let is_ignored =
            options.shared && !options.parameters && self.sets() == 1 << self.set_bits();
        match role {
            Role::Clock
            | Role::RamReadAddress
            | Role::RamWrite
            | Role::RamWriteAddress
            | Role::RamWriteData => "",
            Role::Reset | Role::ResetLow if self.is_lazy() => {
                "clears no set: empty every way instead"
            }
            Role::Reset | Role::ResetLow => match options.reset {
                Reset::SyncHigh => "synchronous, active high",
                Reset::SyncLow => "synchronous, active low",
                Reset::AsyncHigh => "asynchronous, active high",
                Reset::AsyncLow => "asynchronous, active low",
            },
            Role::TestEnable => "opens every clock gate, for scan",
            Role::SetIndex | Role::TouchSet if is_ignored => "ignored: all sets share one state",
            Role::SetIndex if named && early => "the set of the next cycle's `victim`",
            Role::SetIndex if named => "the set of `victim`",
            Role::SetIndex if early => "the set of the next cycle",
            Role::SetIndex => "the set of this cycle",
            Role::Lookup => "1: take `set_index`; 0: stay on the last set",
            Role::State => "all zeros after reset",
            Role::Touch if self.access_ports() > 1 => "one bit per port; port 0 is logged first",
            Role::Touch if self.storage() == Storage::None => "log an access in `next_state`",
            Role::Touch => "log an access at this edge",
            Role::TouchSet if early => "the set of the next cycle's access",
            Role::TouchSet => "the set of the access",
            Role::TouchLookup => "1: take `touch_set`; 0: stay on the last set",
            Role::Hit if named => "1: a hit on `way`; 0: a fill of it",
            Role::Hit => "1: to `way`; 0: to `victim`",
            Role::Way if named && options.one_hot => "at most one bit set",
            Role::Way if named => "the way of the hit or fill",
            Role::Way if options.one_hot => "at most one bit set; ignored on a miss",
            Role::Way => "ignored on a miss",
            Role::Hint => "0: demand; 1: prefetch; 2: write-back; 3: no reuse",
            Role::Signature => "of a fill: a hash of the PC that asked for it",
            Role::Costly => "the line that a miss fills is slow to fetch",
            Role::Empty => "ways that hold no line",
            Role::Locked => "ways that must stay",
            Role::Victim => "the way to replace",
            Role::NoVictim => "every way is locked",
            Role::Ready => "low while the RAM is cleared after reset",
            Role::NextState => "to be stored in place of `state`",
            Role::WriteMask => "the bits to write; on a hit, known without `state`",
            Role::WriteData => "their new values",
            Role::RamRead if named => "two ports; the low one is for `set_index`",
            Role::RamRead => "never of the address that is being written",
            Role::RamReadData => "in the cycle after `ram_read`",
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
