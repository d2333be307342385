//! A validated description of one replacement unit.

use std::fmt;
use std::sync::Arc;

use super::options::Flag;
pub(crate) use super::options::{MAX_WAYS, Options, Storage};
use super::scheme::{Circuit, LateWrite, Scheme, Shape};
use crate::common::bits::index_bits;

/// With fewer sets in flip-flops, the late write's own registers cost more than it gains.
const LATE_WRITE_FROM_SETS: usize = 8;

/// What holds a unit's state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keeping {
    /// One state in flip-flops: the only set's, or that which all sets share.
    Register,
    /// A state for each set, in flip-flops.
    RegisterFile,
    Ram,
    Outside,
}

/// A scheme at one size, with its options, known to be buildable.
///
/// ```
/// use lrugen::{Scheme, Unit};
///
/// let unit = Unit::builder("triangular".parse::<Scheme>()?, 8).name("l1_lru").build()?;
/// assert_eq!(unit.state_bits(), 28);
/// assert!(unit.verilog().contains("module l1_lru"));
/// # Ok::<(), lrugen::Error>(())
/// ```
#[derive(Clone)]
pub struct Unit {
    scheme: Scheme,
    ways: usize,
    options: Options,
    name: String,
    circuit: Arc<dyn Circuit>,
}

impl Unit {
    pub(super) fn new(scheme: Scheme, ways: usize, options: Options, name: String) -> Self {
        let circuit = scheme.circuit(Shape::new(ways, &options));
        Self { scheme, ways, options, name, circuit }
    }

    /// The name of the Verilog module.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The replacement scheme.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }

    /// The associativity. With parameters, the default of `WAYS`.
    pub fn ways(&self) -> usize {
        self.ways
    }

    /// The number of sets.
    pub fn sets(&self) -> usize {
        self.options.sets.unwrap_or(1)
    }

    /// Where the state is kept.
    pub fn storage(&self) -> Storage {
        self.options.storage
    }

    /// The bits of state in one set.
    pub fn state_bits(&self) -> usize {
        self.circuit.state_bits()
    }

    /// The cycles from `set_index` to `victim`: 1 with RAM storage, otherwise 0.
    pub fn latency(&self) -> usize {
        usize::from(self.storage() == Storage::Ram)
    }

    /// The command that generates this unit.
    pub fn command(&self) -> String {
        format!("lrugen {}", self.arguments().join(" "))
    }

    /// The flags that describe this unit, to any subcommand.
    pub(crate) fn arguments(&self) -> Vec<String> {
        let size =
            ["--scheme", self.scheme.name(), "--ways", &self.ways.to_string()].map(String::from);
        size.into_iter().chain(self.options.flags().into_iter().flat_map(Flag::arguments)).collect()
    }

    /// The options but the name as flags, such as `--sets 4 --lock`; empty for a plain unit.
    pub(crate) fn option_text(&self) -> String {
        let flags = Options { name: None, ..self.options.clone() }.flags();
        flags.into_iter().flat_map(Flag::arguments).collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// The bit-exact model of one set.
    pub(crate) fn circuit(&self) -> &dyn Circuit {
        self.circuit.as_ref()
    }

    /// The bits of a binary way number.
    pub(crate) fn way_bits(&self) -> usize {
        index_bits(self.ways)
    }

    /// The bits of `victim`, and of `way` for one port.
    pub(crate) fn way_port_bits(&self) -> usize {
        if self.options.one_hot { self.ways } else { self.way_bits() }
    }

    /// The accesses that one cycle can log.
    pub(crate) fn access_ports(&self) -> usize {
        self.options.ports.unwrap_or(1)
    }

    /// The bits of `set_index`, and of `touch_set` for one port.
    pub(crate) fn set_bits(&self) -> usize {
        index_bits(self.sets())
    }

    pub(crate) fn keeping(&self) -> Keeping {
        match self.storage() {
            Storage::None => Keeping::Outside,
            _ if self.options.sets.is_none() || self.options.shared => Keeping::Register,
            Storage::Flops => Keeping::RegisterFile,
            Storage::Ram => Keeping::Ram,
        }
    }

    /// The bits of state in all sets together.
    pub(crate) fn total_state_bits(&self) -> usize {
        self.state_bits().saturating_mul(if self.options.shared { 1 } else { self.sets() })
    }

    /// Whether the reset reaches no state. A shared one belongs to no set, so it is always reset.
    pub(crate) fn is_lazy(&self) -> bool {
        self.options.lazy_reset && !self.options.shared
    }

    pub(crate) fn has_ready(&self) -> bool {
        self.storage() == Storage::Ram && !self.options.lazy_reset
    }

    /// Whether `ready` is ever low.
    pub(crate) fn clears_ram(&self) -> bool {
        self.has_ready() && self.keeping() == Keeping::Ram
    }

    /// Whether this is one state in flip-flops, clocked on every cycle. Only then does a pipelined
    /// scheme advance while idle.
    pub(crate) fn is_free_running(&self) -> bool {
        self.keeping() == Keeping::Register && self.access_ports() == 1 && !self.is_lazy()
    }

    /// Whether a touch is logged a cycle after it is made, and forwarded. No port shows it.
    pub(crate) fn writes_late(&self) -> bool {
        let pays = match (self.keeping(), self.scheme.late_write()) {
            (Keeping::Register | Keeping::Outside, _) | (_, LateWrite::Never) => false,
            (Keeping::RegisterFile, _) => self.sets() >= LATE_WRITE_FROM_SETS,
            (Keeping::Ram, late_write) => late_write == LateWrite::InFlopsAndRam,
        };
        let one_set_a_cycle = !self.options.decoupled || self.access_ports() == 1;
        pays && one_set_a_cycle
    }
}

impl fmt::Debug for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Unit({})", self.arguments().join(" "))
    }
}
