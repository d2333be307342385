//! What every scheme provides, for one set and one access.

use std::sync::Arc;

use super::joints::{Joints, Logic, Wiring};
use super::part::{OtherParts, Part};
use super::proof::{Invariant, Recovery, Specification};
use super::rrip_rules::{DEFAULT_SIGNATURE_BITS, Hint};
use crate::common::bits::{Bits, index_bits};
use crate::hardware::options::{Options, Setting};

const DEFAULT_COLUMNS: usize = 16;

/// What a scheme's file says about it.
pub(super) struct Definition {
    pub name: &'static str,
    /// What `prove` holds it to, and what shows that at large sizes.
    pub specification: Specification,
    pub invariant: fn(Shape) -> Invariant,
    pub recovery: Recovery,
    /// What the circuit is, as a phrase.
    pub summary: &'static str,
    /// When to choose it, as a sentence.
    pub advice: &'static str,
    pub settings: &'static [Setting],
    /// Any state beside the main one.
    pub other_parts: &'static [Part],
    pub late_write: LateWrite,
    /// Its model. Called for two ways or more.
    pub circuit: fn(Shape) -> Arc<dyn Circuit>,
    /// Its Verilog, and how that fits into the unit that the wiring describes.
    pub logic: fn(&Wiring) -> Logic,
    pub joints: fn(&Wiring) -> Joints,
}

/// Where a scheme's update is worth a cycle of its own. Such an update may read no port itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LateWrite {
    Never,
    /// Finding the victim is the slow part. That cannot wait, so a RAM would gain only registers.
    InFlops,
    InFlopsAndRam,
    /// In both, but its first half cannot wait, and needs all of the access before.
    WithOnePort,
}

/// What a circuit is built for, with the defaults filled in.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shape {
    pub ways: usize,
    pub columns: usize,
    pub pool: usize,
    pub sets: usize,
    pub signature_bits: usize,
    pub random_seed: usize,
    /// As [`Wiring::named_fills`].
    pub named_fills: bool,
}

impl Shape {
    pub fn new(ways: usize, options: &Options) -> Self {
        Self {
            ways,
            columns: options.columns.unwrap_or(ways.min(DEFAULT_COLUMNS)),
            pool: options.pool.unwrap_or(ways.div_ceil(4)),
            sets: options.sets.unwrap_or(1),
            signature_bits: options.signature_bits.unwrap_or(DEFAULT_SIGNATURE_BITS),
            random_seed: options.random_seed.unwrap_or(0),
            named_fills: options.decoupled,
        }
    }

    pub fn way_bits(self) -> usize {
        index_bits(self.ways)
    }
}

/// An access to a way that exists.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Touch {
    pub way: usize,
    /// The way is being filled.
    pub miss: bool,
    /// The line that fills it is slow to fetch.
    pub costly: bool,
}

/// What else a unit knows of an access.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Occasion<'a> {
    pub set: usize,
    pub hint: Hint,
    pub signature: usize,
    /// None, unless [`Wiring::update_sees_locks`].
    pub locked: &'a Bits,
}

/// One set of one scheme at one size: a bit-exact model of its registers.
pub(crate) trait Circuit: Send + Sync {
    fn state_bits(&self) -> usize;

    fn reset_state(&self) -> Bits {
        Bits::zeros(self.state_bits())
    }

    fn touch(&self, state: &mut Bits, touch: Touch);

    /// A touch in a whole unit, for a scheme that heeds more than the way.
    fn touch_in(
        &self,
        state: &mut Bits,
        _others: &mut OtherParts,
        touch: Touch,
        _on: Occasion<'_>,
    ) {
        self.touch(state, touch);
    }

    /// The rules that it packs into bits, if it has such. A replay is quicker on them alone.
    #[cfg(feature = "cli")]
    fn rrip_rules(&self) -> Option<super::rrip_rules::Rules> {
        None
    }

    /// A clock edge with no access. Only a pipeline moves.
    fn idle(&self, _state: &mut Bits) {}

    fn victim(&self, state: &Bits) -> usize;

    /// The victim when at least one way is not `locked`. Schemes that have `--lock` define it.
    fn unlocked_victim(&self, state: &Bits, _locked: &Bits) -> usize {
        self.victim(state)
    }
}

/// A [`Definition::logic`], from a template that extends `rtl/scheme.v`.
macro_rules! logic_from {
    ($path:tt) => {
        |wiring| {
            #[derive(askama::Template)]
            #[template(path = $path, blocks = [
                "about", "sizes", "state_bits", "constants", "choose", "newest", "prepare", "update", "functions"
            ])]
            struct Source<'a> {
                #[allow(dead_code, reason = "a scheme may have no use for its wiring")]
                w: &'a super::joints::Wiring,
            }
            let source = Source { w: wiring };
            let text = |block: &dyn ToString| block.to_string().trim().to_owned();
            super::joints::Logic {
                about: text(&source.as_about()),
                sizes: text(&source.as_sizes()),
                state_bits: text(&source.as_state_bits()),
                constants: text(&source.as_constants()),
                choose: text(&source.as_choose()),
                newest: text(&source.as_newest()),
                prepare: text(&source.as_prepare()),
                update: text(&source.as_update()),
                functions: text(&source.as_functions()),
            }
        }
    };
}
pub(super) use logic_from;
