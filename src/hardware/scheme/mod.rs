//! The replacement schemes. Each is a state width, a next-state function and a victim function.

mod circuit;
mod joints;
mod order;
pub(crate) mod rrip_rules;
mod single_way;
mod tree;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::common::error::{Error, Result, refuse, unknown_name};
pub(crate) use crate::hardware::options::Setting;
use circuit::Definition;
pub(crate) use circuit::{Circuit, LateWrite, Shape, Touch};
pub(crate) use joints::{Choice, Fold, Joints, Logic, Signal, Wiring};

mod bit_plru;
mod counter;
mod fifo;
mod linked_list;
mod lookahead;
mod merge_tree;
mod packed;
mod phase;
mod random;
mod skewed_matrix;
mod square_matrix;
mod srrip;
mod stack;
mod systolic;
mod tdif;
mod tree_plru;
mod triangular;

const SCHEMES: [&Definition; 17] = [
    &square_matrix::DEFINITION,
    &skewed_matrix::DEFINITION,
    &counter::DEFINITION,
    &phase::DEFINITION,
    &linked_list::DEFINITION,
    &systolic::DEFINITION,
    &triangular::DEFINITION,
    &stack::DEFINITION,
    &lookahead::DEFINITION,
    &packed::DEFINITION,
    &merge_tree::DEFINITION,
    &tree_plru::DEFINITION,
    &bit_plru::DEFINITION,
    &fifo::DEFINITION,
    &random::DEFINITION,
    &srrip::DEFINITION,
    &tdif::DEFINITION,
];

/// A replacement scheme. Get one by name with [`str::parse`], or from [`Scheme::all`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Scheme(usize);

impl Scheme {
    /// Every scheme.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..SCHEMES.len()).map(Self)
    }

    /// The name that `--scheme` takes.
    pub fn name(self) -> &'static str {
        SCHEMES[self.0].name
    }

    /// Whether the victim is always the least recently used way.
    pub fn is_exact(self) -> bool {
        SCHEMES[self.0].exact
    }

    pub(crate) fn summary(self) -> &'static str {
        SCHEMES[self.0].summary
    }

    pub(crate) fn advice(self) -> &'static str {
        SCHEMES[self.0].advice
    }

    pub(crate) fn has(self, setting: Setting) -> bool {
        SCHEMES[self.0].settings.contains(&setting)
    }

    /// Refuses a `setting` that is not built.
    pub(crate) fn require(self, setting: Setting) -> Result<()> {
        if !self.has(setting) {
            let others: Vec<&str> =
                Self::all().filter(|other| other.has(setting)).map(Self::name).collect();
            refuse!(
                "{self} has no {}: {}. Leave it out, or choose a scheme that has it: {}",
                setting.flag(),
                setting.why_absent(),
                others.join(", ")
            );
        }
        Ok(())
    }

    pub(crate) fn late_write(self) -> LateWrite {
        SCHEMES[self.0].late_write
    }

    pub(crate) fn joints(self, wiring: &Wiring) -> Joints {
        (SCHEMES[self.0].joints)(wiring)
    }

    pub(crate) fn logic(self, wiring: &Wiring) -> Logic {
        (SCHEMES[self.0].logic)(wiring)
    }

    pub(crate) fn circuit(self, shape: Shape) -> Arc<dyn Circuit> {
        match shape.ways {
            1 => Arc::new(single_way::SingleWay),
            _ => (SCHEMES[self.0].circuit)(shape),
        }
    }
}

impl FromStr for Scheme {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::all().find(|scheme| scheme.name() == name).ok_or_else(|| {
            unknown_name("scheme", name, &Self::all().map(Self::name).collect::<Vec<_>>())
        })
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl fmt::Debug for Scheme {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl serde::Serialize for Scheme {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
