//! The decisions about a module, made from types before any of it is rendered.

use crate::hardware::scheme::{Choice, Fold, Joints, Signal, Wiring};
use crate::hardware::unit::{Options, Storage, Unit};

/// Every template of the wrapper sees this as `u`.
pub(super) struct Plan<'a> {
    pub unit: &'a Unit,
    pub options: &'a Options,
    pub wiring: Wiring,
    joints: Joints,
}

impl<'a> Plan<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        let options = unit.options();
        let single_port = unit.access_ports() == 1;
        let miss_is_choice = single_port && !options.empty_first && !options.lock;
        let next = if single_port { "updated" } else { "passed_on" };
        let wiring = Wiring {
            state: if single_port { "current" } else { "given" },
            next,
            advanced: if unit.is_free_running() { next } else { "advanced" },
            may_fold_reset: unit.is_free_running(),
            miss_is_choice,
            compares_port: miss_is_choice && !options.one_hot,
            lock: options.lock,
            one_hot: options.one_hot,
        };
        Self { unit, options, joints: unit.circuit().joints(&wiring), wiring }
    }

    pub fn choice(&self) -> Choice {
        self.joints.choice
    }

    /// How the state is stored, if the update does the reset.
    pub fn fold(&self) -> Option<Fold> {
        self.joints.fold.filter(|_| self.wiring.may_fold_reset)
    }

    /// Whether a pipeline must stand still when there is no access.
    pub fn holds_pipeline(&self) -> bool {
        self.joints.pipelined && !self.unit.is_free_running()
    }

    pub fn resets_to_zero(&self) -> bool {
        self.unit.circuit().reset_state().is_zero(0, self.unit.state_bits())
    }

    /// Whether `way` can name a way that does not exist.
    pub fn has_absent_ways(&self) -> bool {
        self.options.one_hot || self.unit.ways() < 1 << self.unit.way_bits()
    }

    /// Whether `touched_mask` is decoded from `touched_way`. Otherwise a miss takes the victim's mask.
    pub fn decodes_touched_way(&self) -> bool {
        !self.options.one_hot && self.choice() == Choice::Number
    }

    /// Whether the unit has this wire: the update reads it, or another wire is made from it.
    pub fn has(&self, signal: Signal) -> bool {
        let mask = self.joints.reads.contains(&Signal::TouchedMask);
        self.joints.reads.contains(&signal)
            || match signal {
                Signal::Touched => self.holds_pipeline() || (mask && self.decodes_touched_way()),
                Signal::TouchedWay => mask && self.decodes_touched_way(),
                Signal::Filled => mask && !self.options.one_hot && !self.decodes_touched_way(),
                Signal::TouchedMask | Signal::Costly => false,
            }
    }

    /// Whether the victim is needed in the code that its port does not have.
    pub fn needs_victim_recoded(&self) -> bool {
        match self.options.one_hot {
            true => self.has(Signal::TouchedWay),
            false => self.has(Signal::TouchedMask) && !self.decodes_touched_way(),
        }
    }

    /// A port list is the same for every scheme, so some schemes have inputs to spare.
    pub fn unused_inputs(&self) -> Vec<&'static str> {
        let names_way = self.has(Signal::TouchedWay) || self.has(Signal::TouchedMask);
        let logs = names_way || self.has(Signal::Filled);
        let writes_on_touch = self.options.sets.is_some() && self.unit.storage() != Storage::None;
        let is_unused = |name: &&str| match *name {
            "touch" => !logs && !writes_on_touch,
            "hit" => !logs,
            "way" => !names_way,
            "costly" => !self.has(Signal::Costly),
            _ => false,
        };
        self.unit.ports().into_iter().map(|port| port.name).filter(is_unused).collect()
    }
}
