//! What every scheme provides, for one set and one access.

use std::sync::Arc;

use super::joints::{Joints, Logic, Wiring};
use crate::common::bits::{Bits, index_bits};
use crate::hardware::options::{Options, Setting};

const DEFAULT_COLUMNS: usize = 16;

/// What a scheme's file says about it.
pub(super) struct Definition {
    pub name: &'static str,
    pub exact: bool,
    /// What the circuit is, as a phrase.
    pub summary: &'static str,
    /// When to choose it, as a sentence.
    pub advice: &'static str,
    pub settings: &'static [Setting],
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
}

/// What a circuit is built for, with the defaults filled in.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shape {
    pub ways: usize,
    pub columns: usize,
    pub pool: usize,
    /// As [`Wiring::named_fills`].
    pub named_fills: bool,
}

impl Shape {
    pub fn new(ways: usize, options: &Options) -> Self {
        Self {
            ways,
            columns: options.columns.unwrap_or(ways.min(DEFAULT_COLUMNS)),
            pool: options.pool.unwrap_or(ways.div_ceil(4)),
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

/// One set of one scheme at one size: a bit-exact model of its registers.
pub(crate) trait Circuit: Send + Sync {
    fn state_bits(&self) -> usize;

    fn reset_state(&self) -> Bits {
        Bits::zeros(self.state_bits())
    }

    fn touch(&self, state: &mut Bits, touch: Touch);

    /// A touch beside these locks, where [`Wiring::update_sees_locks`].
    fn touch_with_locks(&self, state: &mut Bits, touch: Touch, _locked: &Bits) {
        self.touch(state, touch);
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
            #[template(path = $path, blocks = ["sizes", "state_bits", "reset", "declare", "choose", "update"])]
            struct Source<'a> {
                w: &'a super::joints::Wiring,
            }
            let source = Source { w: wiring };
            super::joints::Logic {
                sizes: source.as_sizes().to_string().trim().to_owned(),
                state_bits: source.as_state_bits().to_string(),
                reset: source.as_reset().to_string(),
                declare: source.as_declare().to_string(),
                choose: source.as_choose().to_string(),
                update: source.as_update().to_string(),
            }
        }
    };
}
pub(super) use logic_from;
