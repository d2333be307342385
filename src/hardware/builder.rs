//! Collects a unit's options, and checks that they fit together.

use super::module_name::check_module_name;
use super::options::{
    MAX_WAYS, Options, RamStyle, Reset, Storage, Target, Value, check_range, each_option,
};
use super::scheme::Scheme;
use super::unit::Unit;
use super::verilog;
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
            self.options.$name = Value::of($name.into());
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
        let Self { scheme, ways, mut options } = self;
        // Verilog allows `1 ns / 1 ps`, but the header's command needs one word.
        options.timescale = options.timescale.map(|text| text.replace(' ', ""));
        check_range("ways", Some(ways), 1, MAX_WAYS)?;
        options.settings().try_for_each(|setting| scheme.require(setting))?;
        options.check(ways)?;

        let name = options.name.clone().unwrap_or_else(|| default_name(scheme, ways, &options));
        check_module_name(&name)?;
        let unit = Unit::new(scheme, ways, options, name);
        let total_bits = unit.total_state_bits();
        if total_bits > MAX_STATE_BITS {
            refuse!(
                "this unit would hold {total_bits} bits of state, and the limit is {MAX_STATE_BITS}. \
                 Use fewer --sets, or a scheme with less state"
            );
        }
        // Verilator warns about a signal that has the name of its module.
        if unit.options().name.is_some() && verilog::uses_identifier(&unit, unit.name()) {
            refuse!(
                "`{0}` names a port or signal inside the module. Choose another --name, such as `lru_{0}`",
                unit.name()
            );
        }
        Ok(unit)
    }
}

/// Different hardware gets different names, so that any two units can share a design.
fn default_name(scheme: Scheme, ways: usize, options: &Options) -> String {
    let parts = options.flags().into_iter().filter_map(|flag| flag.name_part);
    parts.fold(format!("lru_{scheme}_{ways}"), |name, part| name + "_" + &part).replace('-', "_")
}
