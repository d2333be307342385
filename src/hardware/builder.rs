//! Collects a unit's options, and checks that they fit together.

use super::module_name::check_module_name;
use super::options::{Options, Storage, Value, each_option};
use super::scheme::{Scheme, Shape};
use super::unit::{MAX_WAYS, Unit};
use super::verilog;
use crate::common::error::{Result, refuse};

const MAX_PORTS: usize = 8;
const MAX_SETS_IN_FLOPS: usize = 1 << 14;
const MAX_SETS_IN_RAM: usize = 1 << 20;
const MAX_STATE_BITS: usize = 1 << 28;
const DEFAULT_COLUMNS: usize = 16;

impl Options {
    fn check_storage(&self) -> Result<()> {
        match (self.storage, self.sets) {
            (Storage::Ram, None) => refuse!("--storage ram needs the depth of the RAM. Add --sets"),
            (Storage::None, Some(_)) => refuse!(
                "--storage none keeps no state, so it serves any number of sets. Leave out --sets"
            ),
            (Storage::Flops, Some(sets)) if sets > MAX_SETS_IN_FLOPS => refuse!(
                "--sets {sets} is too many for flip-flops, which hold at most {MAX_SETS_IN_FLOPS}. \
                 --storage ram holds {MAX_SETS_IN_RAM}"
            ),
            (Storage::Flops, sets) => check_range("sets", sets, 1, MAX_SETS_IN_FLOPS),
            (_, sets) => check_range("sets", sets, 1, MAX_SETS_IN_RAM),
        }
    }
}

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
    ($($(#[$help:meta])* $name:ident($given:ty): $type:ty [$($clap:tt)*];)*) => {$(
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
        let Self { scheme, ways, options } = self;
        check_range("ways", Some(ways), 1, MAX_WAYS)?;
        options.settings().try_for_each(|setting| scheme.require(setting))?;
        if ways == 1 && options.columns.is_some() {
            refuse!("--columns runs from 2 to the number of ways. With one way, leave it out");
        }
        check_range("columns", options.columns, 2, ways)?;
        check_range("pool", options.pool, 1, ways)?;
        check_range("ports", options.ports, 1, MAX_PORTS)?;
        options.check_storage()?;

        let circuit = scheme.circuit(Shape {
            ways,
            columns: options.columns.unwrap_or(ways.min(DEFAULT_COLUMNS)),
            pool: options.pool.unwrap_or(ways.div_ceil(4)),
        });
        let total_bits = circuit.state_bits().saturating_mul(options.sets.unwrap_or(1));
        if total_bits > MAX_STATE_BITS {
            refuse!(
                "this unit would hold {total_bits} bits of state, and the limit is {MAX_STATE_BITS}. \
                 Use fewer --sets, or a scheme with less state"
            );
        }
        let name = options.name.clone().unwrap_or_else(|| default_name(scheme, ways, &options));
        check_module_name(&name)?;
        let unit = Unit::new(scheme, ways, options, name, circuit);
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

fn check_range(flag: &str, value: Option<usize>, least: usize, most: usize) -> Result<()> {
    match value {
        Some(value) if !(least..=most).contains(&value) => {
            refuse!("--{flag} {value} is out of range. Give a number from {least} to {most}")
        }
        _ => Ok(()),
    }
}

/// Different hardware gets different names, so that any two units can share a design.
fn default_name(scheme: Scheme, ways: usize, options: &Options) -> String {
    let parts = options.flags().into_iter().filter_map(|flag| flag.name_part);
    parts.fold(format!("lru_{scheme}_{ways}"), |name, part| name + "_" + &part).replace('-', "_")
}
