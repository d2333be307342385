//! What a scheme's template is told about the unit around it, and what it gives back.

use super::names::Names;
use crate::hardware::unit::Unit;

/// A scheme's Verilog, in three parts. `docs/architecture.md` lists the names that they share.
pub(crate) struct Logic {
    /// Constants and functions, with `RESET_STATE` unless that is zero. A free-running unit
    /// stores the bits of `INVERTED` inverted, where that suits the gates better.
    pub declare: String,
    /// From `current` to `choice`, `choice_mask`, `candidates` or `pointers`.
    pub choose: String,
    /// From [`Wiring::state`] and one access to [`Wiring::next`].
    pub update: String,
}

pub(crate) struct Wiring {
    /// The state before and after one access.
    pub state: &'static str,
    pub next: &'static str,
    /// Where a pipeline puts its next state. Unless it runs free, that is taken only on a touch.
    pub advanced: &'static str,
    /// One set in flip-flops. An update that mentions `rst` then does the whole reset itself.
    pub free_running: bool,
    /// A miss is always to the scheme's own choice in [`Wiring::state`].
    pub miss_is_choice: bool,
    /// As `miss_is_choice`, and `way` is a number: a list can compare it before the hit multiplexer.
    pub compares_port: bool,
    pub lock: bool,
    pub one_hot: bool,
}

impl Wiring {
    pub(super) fn new(unit: &Unit) -> Self {
        let options = unit.options();
        let single_port = unit.access_ports() == 1;
        let miss_is_choice = single_port && !options.empty_first && !options.lock;
        let next = if single_port { "updated" } else { "passed_on" };
        Self {
            state: if single_port { "current" } else { "given" },
            next,
            advanced: if unit.is_free_running() { next } else { "advanced" },
            free_running: unit.is_free_running(),
            miss_is_choice,
            compares_port: miss_is_choice && !options.one_hot,
            lock: options.lock,
            one_hot: options.one_hot,
        }
    }

    /// The next value of the list entry at `place`, with reset folded in if the unit runs free.
    pub fn next_entry(&self, place: &str, own: &str, behind: &str, moves: &str) -> String {
        match self.free_running {
            true => format!("next_entry({own}, {behind}, {place}, {moves}, rst)"),
            false => format!("{moves} ? {behind} : {own}"),
        }
    }

    /// The way number that a list looks for.
    pub fn sought(&self) -> &'static str {
        if self.compares_port { "way" } else { "touched_way" }
    }
}

/// The form in which a scheme gives its victim.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Number,
    OneHot,
    /// A mask whose lowest set bit is the victim. It is zero only when every way is locked.
    Candidates,
    /// The nodes of a binary tree over the ways, which lead to the victim.
    Pointers,
}

impl Choice {
    pub fn of(logic: &Logic) -> Self {
        let names = Names::of(&logic.choose);
        let forms =
            [("choice", Self::Number), ("choice_mask", Self::OneHot), ("pointers", Self::Pointers)];
        forms
            .into_iter()
            .find(|(name, _)| names.has(name))
            .map_or(Self::Candidates, |(_, form)| form)
    }
}
