//! The decisions about a module, made from types before any of it is rendered.

use crate::hardware::scheme::{Fold, Joints, Logic, Part, Scope, Wiring};
use crate::hardware::unit::{Keeping, Options, Unit};

/// Every template of the wrapper sees this as `u`.
pub(super) struct Plan<'a> {
    pub unit: &'a Unit,
    pub options: &'a Options,
    pub wiring: Wiring,
    pub joints: Joints,
    pub logic: Logic,
    /// The scheme's main state, and then any other.
    pub parts: Vec<Part>,
}

impl<'a> Plan<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        let options = unit.options();
        let is_plain_miss = !options.empty_first && !options.decoupled && !options.masked_write;
        let target = options.target.unwrap_or_default();
        let wiring = Wiring {
            may_fold_reset: unit.is_free_running()
                && !options.reset.is_async()
                && !target.has_free_controls(),
            miss_is_choice: unit.access_ports() == 1 && is_plain_miss,
            victim_as_mask: options.one_hot || !(options.decoupled || unit.writes_late()),
            named_fills: options.decoupled,
            lock: options.lock,
            update_sees_locks: options.lock && !options.decoupled,
            one_hot: options.one_hot,
            is_late: unit.writes_late(),
            has_sets: options.sets.is_some(),
            columns: options.columns,
            pool: options.pool,
            signature_bits: unit.signature_bits(),
            random_seed: options.random_seed.unwrap_or(0),
            target,
        };
        let (joints, logic) = (unit.scheme().joints(&wiring), unit.scheme().logic(&wiring));
        Self { unit, options, wiring, joints, logic, parts: unit.parts() }
    }

    /// How the state is stored, if the update does the reset.
    pub fn fold(&self) -> Option<Fold> {
        self.joints.fold.filter(|_| self.wiring.may_fold_reset)
    }

    pub fn keeping(&self, part: &Part) -> Keeping {
        if part.scope == Scope::AllSets { Keeping::Register } else { self.unit.keeping() }
    }

    /// Whether the storage gives each port a state of its own, and takes each port's result.
    pub fn has_state_per_port(&self, part: &Part) -> bool {
        self.keeping(part) == Keeping::RegisterFile && self.unit.sets_touched() > 1
    }

    /// Whether the first half of the update comes before the late write's registers.
    pub fn prepares_early(&self) -> bool {
        self.logic.prepares() && self.unit.writes_late()
    }

    /// Whether a hit that changes nothing is known as such at once, and not only after the update.
    pub fn skips_early(&self) -> bool {
        self.options.is_low_power() && self.unit.access_ports() == 1 && self.logic.knows_newest()
    }
}
