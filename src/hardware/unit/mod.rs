//! A validated description of one replacement unit.

mod builder;
mod name;
mod ports;

use std::fmt;
use std::sync::Arc;

use crate::common::bits::index_bits;
use crate::hardware::scheme::{Circuit, Scheme};
pub use builder::UnitBuilder;
pub(crate) use builder::{MAX_WAYS, Options};
pub(crate) use name::check_module_name;
pub use ports::{Direction, Port};

/// Where a unit keeps its state.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Hash,
    Default,
    clap::ValueEnum,
    serde::Serialize,
    serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Storage {
    /// In flip-flops
    #[default]
    Flops,
    /// In one synchronous RAM, with `set_index` one cycle early
    Ram,
    /// Outside the unit, which is then logic alone
    None,
}

impl fmt::Display for Storage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Flops => "flops",
            Self::Ram => "ram",
            Self::None => "none",
        })
    }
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
    /// Starts to describe a unit of one set in flip-flops, with no options.
    pub fn builder(scheme: Scheme, ways: usize) -> UnitBuilder {
        UnitBuilder::new(scheme, ways, Options::default())
    }

    /// The Verilog-2005 source: one module, the same text every time.
    pub fn verilog(&self) -> String {
        crate::hardware::verilog::render(self)
    }

    /// The name of the Verilog module.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The replacement scheme.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }

    /// The associativity.
    pub fn ways(&self) -> usize {
        self.ways
    }

    /// The number of independent sets.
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
            [("scheme", Some(self.scheme.to_string())), ("ways", Some(self.ways.to_string()))];
        let name = self.options.name.clone().map(|name| ("name", Some(name)));
        let flags = size.into_iter().chain(self.options.flags()).chain(name);
        flags.flat_map(|(flag, value)| [Some(format!("--{flag}")), value]).flatten().collect()
    }

    /// The options as flags, such as `--sets 4 --lock`; empty for a plain unit.
    pub(crate) fn option_text(&self) -> String {
        let flag = |(flag, value): (&str, Option<String>)| match value {
            Some(value) => format!("--{flag} {value}"),
            None => format!("--{flag}"),
        };
        self.options.flags().into_iter().map(flag).collect::<Vec<_>>().join(" ")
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

    /// Whether this is one set in flip-flops, clocked on every cycle. Only then does a pipelined
    /// scheme advance while idle, and only then can a scheme fold `rst` into its own logic.
    pub(crate) fn is_free_running(&self) -> bool {
        self.storage() == Storage::Flops && self.options.sets.is_none() && self.access_ports() == 1
    }
}

impl fmt::Debug for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Unit({})", self.arguments().join(" "))
    }
}
