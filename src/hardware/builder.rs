//! Collects a unit's options, and checks that they fit together.

use std::path::{Path, PathBuf};

use super::identifier::{are_alike, check_name};
use super::licence;
use super::options::{
    Language, MAX_WAYS, Options, PortStyle, RamStyle, Reset, Storage, Target, Value, check_range,
    each_option,
};
use super::scheme::Scheme;
use super::unit::Unit;
use crate::common::error::{Result, refuse};

const MAX_STATE_BITS: usize = 1 << 28;

/// Collects a unit's options. Each method matches the flag of the same name.
#[derive(Debug, Clone)]
#[must_use]
pub struct UnitBuilder {
    scheme: Scheme,
    ways: usize,
    options: Options,
}

impl Unit {
    /// Starts to describe a unit of one set in flip-flops, with no options.
    pub fn builder(scheme: Scheme, ways: usize) -> UnitBuilder {
        UnitBuilder::new(scheme, ways, Options::default())
    }
}

macro_rules! setters {
    ($($(#[$help:meta])* $name:ident($given:ty): $type:ty [$($clap:tt)*] in $heading:ident;)*) => {$(
        $(#[$help])*
        pub fn $name(mut self, $name: $given) -> Self {
            self.options.$name.set($name.into());
            self
        }
    )*};
}

impl UnitBuilder {
    pub(crate) fn new(scheme: Scheme, ways: usize, options: Options) -> Self {
        Self { scheme, ways, options }
    }

    each_option!(setters);

    /// Checks the description.
    ///
    /// # Errors
    /// [`Error::Input`](crate::Error::Input) if a value is out of range, or the scheme lacks an option.
    pub fn build(self) -> Result<Unit> {
        self.build_in(Path::new(""))
    }

    /// As [`Self::build`], with the path of any header relative to `folder`.
    pub(crate) fn build_in(self, folder: &Path) -> Result<Unit> {
        let Self { scheme, ways, mut options } = self;
        options.clock_gates = options.has_clock_gates();
        // Verilog allows `1 ns / 1 ps`, but the header's command needs one word.
        options.timescale = options.timescale.map(|text| text.replace(' ', ""));
        check_range("ways", Some(ways), 1, MAX_WAYS)?;
        options.settings().try_for_each(|setting| scheme.require(setting))?;
        options.check(ways)?;
        scheme.can_be_kept(&options)?;

        let name = options.name.clone().unwrap_or_else(|| default_name(scheme, ways, &options));
        let header = options.header.as_ref().map(|path| licence::read(&folder.join(path)));
        let unit = Unit::new(scheme, ways, options, name, header.transpose()?);
        check_names(&unit)?;
        let total_bits = unit.total_state_bits();
        if total_bits > MAX_STATE_BITS {
            refuse!(
                "this unit would hold {total_bits} bits of state, and the limit is {MAX_STATE_BITS}. \
                 Use fewer --sets, or a scheme with less state"
            );
        }
        Ok(unit)
    }
}

/// The module, its ports, its parameters and its clock gate must each have a name of their own.
fn check_names(unit: &Unit) -> Result<()> {
    let language = unit.language();
    check_name("module", unit.name(), language)?;
    unit.check_renamings()?;
    let mut taken: Vec<String> = unit.parameters().iter().map(|it| it.name.to_owned()).collect();
    let case = if language == Language::Vhdl { ", as VHDL ignores case" } else { "" };
    for port in unit.ports() {
        check_name("port", port.name, language)?;
        if taken.iter().any(|other| are_alike(other, port.name, language)) {
            refuse!("`{}` would name two ports or parameters{case}. Change a --port", port.name);
        }
        taken.push(port.name.to_owned());
    }
    // Verilator warns about a signal that has the name of its module.
    if taken.iter().any(|other| are_alike(other, unit.name(), language)) {
        refuse!(
            "`{0}` names a port or parameter inside the module{case}. Choose another --name, such as `lru_{0}`",
            unit.name()
        );
    }
    if let Some(cell) = &unit.options().clock_gate_cell {
        check_name("module", cell, language)?;
    }
    let gate = unit.clock_gate().unwrap_or_default();
    if taken
        .iter()
        .map(String::as_str)
        .chain([unit.name()])
        .any(|it| are_alike(it, &gate, language))
    {
        refuse!(
            "`{gate}` names the clock gate, and also the unit or a port{case}. Rename one of them"
        );
    }
    Ok(())
}

/// Different hardware gets different names, so that any two units can share a design.
fn default_name(scheme: Scheme, ways: usize, options: &Options) -> String {
    let parts = options.flags().into_iter().filter_map(|flag| flag.name_part);
    parts.fold(format!("lru_{scheme}_{ways}"), |name, part| name + "_" + &part).replace('-', "_")
}
