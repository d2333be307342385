//! The options of a unit, and the checks that they must pass together.

use super::{Storage, Unit, check_module_name};
use crate::common::error::{Result, refuse};
use crate::hardware::scheme::{Scheme, Setting, Shape};

pub(crate) const MAX_WAYS: usize = 1024;
const MAX_PORTS: usize = 8;
const MAX_SETS_IN_FLOPS: usize = 1 << 14;
const MAX_SETS_IN_RAM: usize = 1 << 20;
const MAX_STATE_BITS: usize = 1 << 28;
const DEFAULT_COLUMNS: usize = 16;

/// Everything about a unit but its scheme and ways. `None` means not asked for.
#[derive(Debug, Clone, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Unit options", about = None, long_about = None)]
pub(crate) struct Options {
    /// Bits in a row of skewed-matrix or phase, 2 to N [default: N, at most 16]
    #[arg(long, value_name = "B")]
    pub columns: Option<usize>,
    /// How many of the oldest ways tdif chooses among, 1 to N [default: N/4, rounded up]
    #[arg(long, value_name = "P")]
    pub pool: Option<usize>,
    /// Keep S independent sets; adds `set_index`
    #[arg(long, value_name = "S")]
    pub sets: Option<usize>,
    /// Where the state is kept
    #[arg(long, value_enum, default_value_t)]
    pub storage: Storage,
    /// Replace the lowest empty way first; adds `empty`
    #[arg(long)]
    pub empty_first: bool,
    /// Never replace a locked way; adds `locked` and `no_victim`
    #[arg(long)]
    pub lock: bool,
    /// Give `way` and `victim` one bit per way
    #[arg(long)]
    pub one_hot: bool,
    /// Log K accesses to one set in a cycle, 1 to 8
    #[arg(long, value_name = "K")]
    pub ports: Option<usize>,
    /// The module's name [default: lru_SCHEME_WAYS, then the options]
    #[arg(long, value_name = "MODULE")]
    pub name: Option<String>,
}

impl Options {
    /// The flags that shape the hardware, each with its value if it takes one.
    pub(super) fn flags(&self) -> Vec<(&'static str, Option<String>)> {
        let number =
            |flag, value: Option<usize>| value.map(|value| (flag, Some(value.to_string())));
        let switch = |flag, on: bool| on.then_some((flag, None));
        let flags = [
            number("columns", self.columns),
            number("pool", self.pool),
            number("sets", self.sets),
            (self.storage != Storage::Flops).then(|| ("storage", Some(self.storage.to_string()))),
            switch("empty-first", self.empty_first),
            switch("lock", self.lock),
            switch("one-hot", self.one_hot),
            number("ports", self.ports),
        ];
        flags.into_iter().flatten().collect()
    }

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

impl UnitBuilder {
    pub(crate) fn new(scheme: Scheme, ways: usize, options: Options) -> Self {
        Self { scheme, ways, options }
    }

    /// Names the Verilog module.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.options.name = Some(name.into());
        self
    }

    /// The bits in a row of `skewed-matrix` or `phase`.
    pub fn columns(mut self, columns: usize) -> Self {
        self.options.columns = Some(columns);
        self
    }

    /// How many of the oldest ways `tdif` chooses among.
    pub fn pool(mut self, pool: usize) -> Self {
        self.options.pool = Some(pool);
        self
    }

    /// Keeps `sets` independent sets, and adds `set_index`.
    pub fn sets(mut self, sets: usize) -> Self {
        self.options.sets = Some(sets);
        self
    }

    /// Chooses where the state is kept.
    pub fn storage(mut self, storage: Storage) -> Self {
        self.options.storage = storage;
        self
    }

    /// Replaces the lowest empty way first, and adds `empty`.
    pub fn empty_first(mut self, on: bool) -> Self {
        self.options.empty_first = on;
        self
    }

    /// Never replaces a locked way, and adds `locked` and `no_victim`.
    pub fn lock(mut self, on: bool) -> Self {
        self.options.lock = on;
        self
    }

    /// Gives `way` and `victim` one bit per way.
    pub fn one_hot(mut self, on: bool) -> Self {
        self.options.one_hot = on;
        self
    }

    /// Logs `ports` accesses to one set in a cycle.
    pub fn ports(mut self, ports: usize) -> Self {
        self.options.ports = Some(ports);
        self
    }

    /// Checks the description.
    ///
    /// # Errors
    /// [`Error::Input`](crate::Error::Input) if a value is out of range, or the scheme lacks an option.
    pub fn build(self) -> Result<Unit> {
        let Self { scheme, ways, options } = self;
        check_range("ways", Some(ways), 1, MAX_WAYS)?;
        scheme.require(Setting::Columns, options.columns.is_some())?;
        scheme.require(Setting::Pool, options.pool.is_some())?;
        scheme.require(Setting::Lock, options.lock)?;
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
        let unit = Unit { scheme, ways, options, name, circuit };
        // Verilator warns about a signal that has the name of its module.
        if unit.options.name.is_some()
            && crate::hardware::verilog::uses_identifier(&unit, &unit.name)
        {
            refuse!(
                "`{0}` names a port or signal inside the module. Choose another --name, such as `lru_{0}`",
                unit.name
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
    let mut name = format!("lru_{scheme}_{ways}");
    for (flag, value) in options.flags() {
        name += &match (flag, value.as_deref()) {
            ("storage", Some("none")) => "_logic".to_owned(),
            ("storage", Some(storage)) => format!("_{storage}"),
            (_, value) => format!("_{flag}{}", value.unwrap_or("")),
        };
    }
    name.replace('-', "_")
}
