//! A validated description of one replacement unit.

use std::fmt;
use std::sync::Arc;

use super::options::{Flag, Language, Setting};
pub(crate) use super::options::{MAX_WAYS, Options, Storage};
use super::scheme::{Circuit, LateWrite, Part, Scheme, Scope, Shape};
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
    header: Option<Arc<str>>,
    circuit: Arc<dyn Circuit>,
}

impl Unit {
    pub(super) fn new(
        scheme: Scheme,
        ways: usize,
        options: Options,
        name: String,
        header: Option<String>,
    ) -> Self {
        let circuit = scheme.circuit(Shape::new(ways, &options));
        Self { scheme, ways, options, name, header: header.map(Arc::from), circuit }
    }

    /// The name of the Verilog module.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The language of [`Self::source`].
    pub fn language(&self) -> Language {
        self.options.language.unwrap_or_default()
    }

    /// The name that the file of [`Self::source`] should have.
    pub fn file_name(&self) -> String {
        format!("{}.{}", self.name, self.language().extension())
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

    /// The cycles from `set_index` to `victim`: 1 with a RAM or a macro, otherwise 0.
    pub fn latency(&self) -> usize {
        usize::from(self.options.reads_early())
    }

    /// The command that generates this unit.
    pub fn command(&self) -> String {
        self.command_words().join(" ")
    }

    /// Each as a shell takes it, and on one line.
    pub(crate) fn command_words(&self) -> Vec<String> {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_=/.,+:@".contains(c);
        let escaped = |byte: u8| match char::from(byte) {
            c if is_plain(c) || c == ' ' => c.to_string(),
            _ => format!("\\x{byte:02x}"),
        };
        let quoted = |word: String| match word.chars().all(|c| is_plain(c) || c == ' ') {
            true if !word.contains(' ') => word,
            true => format!("'{word}'"),
            false => format!("$'{}'", word.bytes().map(escaped).collect::<String>()),
        };
        ["lrugen".to_owned()].into_iter().chain(self.arguments()).map(quoted).collect()
    }

    /// For checks alone: its names are not checked again.
    pub(crate) fn in_language(&self, language: Language) -> Self {
        Self {
            options: Options { language: Some(language), ..self.options.clone() },
            ..self.clone()
        }
    }

    pub(crate) fn header_text(&self) -> Option<&str> {
        self.header.as_deref()
    }

    /// The module that gates its clocks, if it does.
    pub(crate) fn clock_gate(&self) -> Option<String> {
        self.options.clock_gate_cell.clone().or_else(|| self.own_clock_gate())
    }

    /// The same, if it comes with the unit.
    pub(crate) fn own_clock_gate(&self) -> Option<String> {
        let is_own = self.options.clock_gates && self.options.clock_gate_cell.is_none();
        is_own.then(|| format!("{}_clock_gate", self.name))
    }

    /// The bits of `signature` for one port, if the scheme takes one.
    pub(crate) fn signature_bits(&self) -> Option<usize> {
        self.scheme.has(Setting::SignatureBits).then(|| self.shape().signature_bits)
    }

    pub(crate) fn shape(&self) -> Shape {
        Shape::new(self.ways, &self.options)
    }

    /// The scheme's main state, and then any other.
    pub(crate) fn parts(&self) -> Vec<Part> {
        let main = Part::main(if self.options.shared { Scope::AllSets } else { Scope::EachSet });
        [&[main], self.scheme.other_parts()].concat()
    }

    /// The read ports of a RAM.
    pub(crate) fn ram_reads(&self) -> usize {
        1 + usize::from(self.options.decoupled)
    }

    /// How many sets one cycle can touch.
    pub(crate) fn sets_touched(&self) -> usize {
        if self.options.decoupled && self.options.sets.is_some() { self.access_ports() } else { 1 }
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
            Storage::Ram | Storage::Macro => Keeping::Ram,
        }
    }

    /// How many copies of `part` there are.
    pub(crate) fn copies_of(&self, part: &Part) -> usize {
        part.scope.copies(self.sets())
    }

    /// The bits of state in all sets together, and in the parts that they share.
    pub(crate) fn total_state_bits(&self) -> usize {
        let bits = |part: &Part| match part.is_main() {
            true => self.state_bits(),
            false if self.ways == 1 => 0,
            false => (part.width)(self.ways, self.shape().signature_bits),
        };
        let totals =
            self.parts().into_iter().map(|it| bits(&it).saturating_mul(self.copies_of(&it)));
        totals.fold(0, usize::saturating_add)
    }

    /// Whether the reset reaches no state. A shared one belongs to no set, so it is always reset.
    pub(crate) fn is_lazy(&self) -> bool {
        self.options.lazy_reset && !self.options.shared
    }

    /// Whether not even a set of empty ways counts as reset, as `empty` is for another set.
    pub(crate) fn never_clears(&self) -> bool {
        self.is_lazy() && self.options.decoupled
    }

    pub(crate) fn has_ready(&self) -> bool {
        self.options.reads_early() && !self.options.lazy_reset
    }

    /// Whether `ready` is ever low.
    pub(crate) fn clears_ram(&self) -> bool {
        self.has_ready() && self.keeping() == Keeping::Ram
    }

    /// Whether this is one state in flip-flops, clocked on every cycle. Only then does a pipelined
    /// scheme advance while idle.
    pub(crate) fn is_free_running(&self) -> bool {
        let ever_holds = self.is_lazy() || self.options.is_low_power();
        self.keeping() == Keeping::Register && self.access_ports() == 1 && !ever_holds
    }

    /// Whether a touch is logged a cycle after it is made, and forwarded. No port shows it.
    pub(crate) fn writes_late(&self) -> bool {
        let pays = match (self.keeping(), self.scheme.late_write()) {
            (Keeping::Register | Keeping::Outside, _) | (_, LateWrite::Never) => false,
            (_, LateWrite::WithOnePort) if self.access_ports() > 1 => false,
            (Keeping::RegisterFile, _) => self.sets() >= LATE_WRITE_FROM_SETS,
            (Keeping::Ram, late_write) => late_write != LateWrite::InFlops,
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
