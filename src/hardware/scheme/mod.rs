//! The replacement schemes. Each is a state width, a next-state function and a victim function.

mod circuit;
mod joints;
mod order;
mod part;
mod proof;
pub(crate) mod rrip_rules;
mod single_way;
mod tree;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::common::error::{Error, Result, refuse, unknown_name};
pub(crate) use crate::hardware::options::Setting;
use crate::hardware::options::{Options, Storage};
use circuit::Definition;
pub(crate) use circuit::{Circuit, LateWrite, Occasion, Shape, Touch};
pub(crate) use joints::{Choice, Fold, Joints, Logic, Wiring};
pub(crate) use part::{OtherParts, Part, Scope};
pub(crate) use proof::{Invariant, Recovery, Specification};

mod bit_plru;
mod counter;
mod fifo;
mod linked_list;
mod lookahead;
mod merge_tree;
mod packed;
mod phase;
mod random;
mod rrip;
mod skewed_matrix;
mod square_matrix;
mod stack;
mod systolic;
mod tdif;
mod tree_plru;
mod triangular;

const SCHEMES: [&Definition; 20] = [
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
    &rrip::SRRIP,
    &tdif::DEFINITION,
    &rrip::BRRIP,
    &rrip::DRRIP,
    &rrip::SHIP,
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
        matches!(self.specification(), Specification::TrueLru)
    }

    /// Whether it works again by itself from any state, such as after a flipped bit.
    pub fn recovers(self) -> bool {
        self.recovery() != Recovery::Never
    }

    pub(crate) fn recovery(self) -> Recovery {
        SCHEMES[self.0].recovery
    }

    pub(crate) fn specification(self) -> Specification {
        SCHEMES[self.0].specification
    }

    pub(crate) fn invariant(self, shape: Shape) -> Invariant {
        match shape.ways {
            1 => Invariant::new(proof::formal!("invariants/none")),
            _ => (SCHEMES[self.0].invariant)(shape),
        }
    }

    pub(crate) fn other_parts(self) -> &'static [Part] {
        SCHEMES[self.0].other_parts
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
            refuse!(
                "{self} has no {}: {}. Leave it out, or choose a scheme that has it: {}",
                setting.flag(),
                setting.why_absent(),
                Self::those_that(|other| other.has(setting))
            );
        }
        Ok(())
    }

    /// Refuses a storage or a reset that it cannot work with.
    pub(crate) fn can_be_kept(self, options: &Options) -> Result<()> {
        let shares = |it: Self| it.other_parts().iter().any(|part| part.scope == Scope::AllSets);
        if options.storage == Storage::None && shares(self) {
            refuse!(
                "{self} has no --storage none: its counters serve all sets, and need a clock. Use \
                 --storage macro to keep the sets in your own SRAM, or choose a scheme that has it: {}",
                Self::those_that(|it| !shares(it))
            );
        }
        if options.lazy_reset && options.decoupled && !options.shared && !self.recovers() {
            refuse!(
                "{self} has no --lazy-reset with --decoupled: `empty` is then not for the set that is \
                 touched, so nothing is ever cleared, and it does not work from any state. Leave out \
                 one of them, or choose a scheme that does: {}",
                Self::those_that(Self::recovers)
            );
        }
        Ok(())
    }

    fn those_that(has: impl Fn(Self) -> bool) -> String {
        Self::all().filter(|&it| has(it)).map(Self::name).collect::<Vec<_>>().join(", ")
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
