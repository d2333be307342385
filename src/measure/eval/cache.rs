//! What is simulated: a cache's shape and its policy.

use super::study::Index;
use crate::common::error::Result;
use crate::hardware::builder::UnitBuilder;
use crate::hardware::options::Setting;
use crate::hardware::scheme::rrip_rules::Rules;
use crate::hardware::unit::{Storage, Unit};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Geometry {
    pub sets: usize,
    pub ways: usize,
}

impl Geometry {
    #[inline]
    pub fn set_of(self, line: u64) -> usize {
        Index::Modulo.set_of(line, self.sets)
    }

    pub fn lines(self) -> usize {
        self.sets * self.ways
    }

    /// The unit that serves every set as `one_set` serves one. A single set needs no RAM.
    pub fn whole_cache(self, one_set: &Unit, storage: Storage) -> UnitBuilder {
        let builder = UnitBuilder::new(one_set.scheme(), self.ways, one_set.options().clone());
        if self.sets == 1 { builder } else { builder.sets(self.sets).storage(storage) }
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Policy {
    /// True LRU, with no circuit named.
    Lru,
    /// Belady's optimum, without bypass.
    Opt,
    /// One set of a scheme.
    Unit(Box<Unit>),
}

impl Policy {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Lru => "lru",
            Self::Opt => "opt",
            Self::Unit(unit) => unit.scheme().name(),
        }
    }

    pub fn unit(&self) -> Option<&Unit> {
        if let Self::Unit(unit) = self { Some(unit) } else { None }
    }

    pub fn signature_bits(&self) -> Option<usize> {
        self.unit()?.signature_bits()
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Config {
    pub policy: Policy,
    pub geometry: Geometry,
}

impl Config {
    /// For the whole cache, though the policy's unit is of one set.
    pub(super) fn rrip_rules(&self) -> Option<Rules> {
        Some(Rules { sets: self.geometry.sets, ..self.policy.unit()?.circuit().rrip_rules()? })
    }

    /// Gives all sets one state, if the scheme can, and says whether it could.
    pub fn share(&mut self) -> Result<bool> {
        let Some(unit) = self.policy.unit().filter(|unit| unit.scheme().has(Setting::Shared))
        else {
            return Ok(false);
        };
        let builder = UnitBuilder::new(unit.scheme(), unit.ways(), unit.options().clone());
        self.policy = Policy::Unit(builder.shared(true).build()?.into());
        Ok(true)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Misses {
    pub all: u64,
    /// Those on lines that are slow to fetch.
    pub costly: u64,
    /// Those of write-backs and prefetches.
    pub undemanded: u64,
    /// Those that evicted a dirty line. A plain replay does not count them.
    pub write_backs: u64,
}

impl Misses {
    #[inline]
    pub(super) fn add(&mut self, costly: bool, is_demand: bool) {
        self.all += 1;
        self.costly += u64::from(costly);
        self.undemanded += u64::from(!is_demand);
    }

    pub fn demand(self) -> u64 {
        self.all - self.undemanded
    }

    pub(super) fn since(self, earlier: Self) -> Self {
        Self {
            all: self.all - earlier.all,
            costly: self.costly - earlier.costly,
            undemanded: self.undemanded - earlier.undemanded,
            write_backs: self.write_backs - earlier.write_backs,
        }
    }
}
