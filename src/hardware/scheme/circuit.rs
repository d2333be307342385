//! What every scheme provides, for one set and one access.

use std::sync::Arc;

use super::joints::{Joints, Logic, Wiring};
use crate::common::bits::{Bits, index_bits};
use crate::hardware::options::Setting;

/// What a scheme's file says about it.
pub(super) struct Definition {
    pub name: &'static str,
    pub exact: bool,
    /// What the circuit is, as a phrase.
    pub summary: &'static str,
    /// When to choose it, as a sentence.
    pub advice: &'static str,
    pub settings: &'static [Setting],
    /// Called for two ways or more.
    pub circuit: fn(Shape) -> Arc<dyn Circuit>,
}

/// The sizes that a circuit is built for, with their defaults filled in.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shape {
    pub ways: usize,
    pub columns: usize,
    pub pool: usize,
}

impl Shape {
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

/// One set of one scheme at one size: a bit-exact model of its registers, and its Verilog.
pub(crate) trait Circuit: Send + Sync {
    fn state_bits(&self) -> usize;

    fn reset_state(&self) -> Bits {
        Bits::zeros(self.state_bits())
    }

    fn touch(&self, state: &mut Bits, touch: Touch);

    /// A clock edge with no access. Only a pipeline moves.
    fn idle(&self, _state: &mut Bits) {}

    fn victim(&self, state: &Bits) -> usize;

    /// The victim when at least one way is not `locked`. Schemes that have `--lock` define it.
    fn unlocked_victim(&self, state: &Bits, _locked: &Bits) -> usize {
        self.victim(state)
    }

    /// How [`Self::logic`] fits into the unit that `wiring` describes.
    fn joints(&self, wiring: &Wiring) -> Joints;

    fn logic(&self, wiring: &Wiring) -> Logic;
}

/// Defines [`Circuit::logic`] from a template with the blocks `declare`, `choose` and `update`.
/// The template sees the circuit as `c` and the [`Wiring`] as `w`.
macro_rules! logic_from {
    ($circuit:ident, $path:tt) => {
        fn logic(&self, wiring: &super::joints::Wiring) -> super::joints::Logic {
            #[derive(askama::Template)]
            #[template(path = $path, blocks = ["declare", "choose", "update"])]
            #[allow(dead_code, reason = "not every template needs both fields")]
            struct Source<'a> {
                c: &'a $circuit,
                w: &'a super::joints::Wiring,
            }
            let source = Source { c: self, w: wiring };
            super::joints::Logic {
                declare: source.as_declare().to_string(),
                choose: source.as_choose().to_string(),
                update: source.as_update().to_string(),
            }
        }
    };
}
pub(super) use logic_from;
