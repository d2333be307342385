//! The decisions about a module, made from types before any of it is rendered.

use crate::hardware::options::Target;
use crate::hardware::scheme::{Choice, Fold, Joints, Logic, Signal, Wiring};
use crate::hardware::unit::{Keeping, Options, Unit};

/// With fewer sets, a tree of multiplexers is as good.
const GROUPED_READ_FROM_SETS: usize = 16;

/// Every template of the wrapper sees this as `u`.
pub(super) struct Plan<'a> {
    pub unit: &'a Unit,
    pub options: &'a Options,
    pub wiring: Wiring,
    joints: Joints,
}

/// The wires that hold the state before and after one port's access.
pub(super) struct Stage {
    pub before: String,
    pub after: String,
}

/// Whether the update works on another set's state than the victim does.
fn touches_elsewhere(unit: &Unit) -> bool {
    unit.options().decoupled && matches!(unit.keeping(), Keeping::RegisterFile | Keeping::Ram)
}

/// The state of the set that is touched, as the storage gives it.
fn fetched(unit: &Unit) -> &'static str {
    if touches_elsewhere(unit) { "before_touch" } else { "current" }
}

/// The wires that the ports together take the state from, and leave it in.
fn ends(unit: &Unit) -> (&'static str, &'static str) {
    match (unit.options().masked_write, unit.writes_late()) {
        (true, _) => ("background", "logged"),
        (_, true) => ("late_state_q", "updated"),
        _ => (fetched(unit), "updated"),
    }
}

impl<'a> Plan<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        let options = unit.options();
        let single_port = unit.access_ports() == 1;
        let (state, next) = if single_port { ends(unit) } else { ("given", "passed_on") };
        let miss_is_choice =
            single_port && !options.empty_first && !options.decoupled && !options.masked_write;
        let target = options.target.unwrap_or_default();
        let (hit, way) = match (unit.writes_late(), options.one_hot) {
            (true, _) => ("late_hit_q", "late_way_q"),
            (false, true) => ("hit", "way_number"),
            (false, false) => ("hit", "way"),
        };
        let wiring = Wiring {
            state,
            next,
            advanced: if unit.is_free_running() { next } else { "advanced" },
            may_fold_reset: unit.is_free_running()
                && !options.reset.is_async()
                && !target.has_free_controls(),
            miss_is_choice,
            compares_port: miss_is_choice && !options.lock,
            hit,
            way,
            victim_as_mask: options.one_hot || !(options.decoupled || unit.writes_late()),
            named_fills: options.decoupled,
            lock: options.lock,
            update_sees_locks: options.lock && !options.decoupled,
            one_hot: options.one_hot,
            columns: options.columns,
            pool: options.pool,
            target,
        };
        Self { unit, options, joints: unit.scheme().joints(&wiring), wiring }
    }

    /// Whether the module has the scheme's logic. One way needs none.
    pub fn has_logic(&self) -> bool {
        self.unit.ways() > 1 || self.options.parameters
    }

    pub fn logic(&self) -> Logic {
        match self.has_logic() {
            true => self.unit.scheme().logic(&self.wiring),
            false => Logic { state_bits: self.unit.state_bits().to_string(), ..Logic::default() },
        }
    }

    pub fn choice(&self) -> Choice {
        self.joints.choice
    }

    /// How the state is stored, if the update does the reset.
    pub fn fold(&self) -> Option<Fold> {
        self.joints.fold.filter(|_| self.wiring.may_fold_reset && self.has_logic())
    }

    pub fn has_fast_mask(&self) -> bool {
        self.joints.fast_mask
    }

    /// Whether a pipeline must stand still when there is no access.
    pub fn holds_pipeline(&self) -> bool {
        self.joints.pipelined && !self.unit.is_free_running()
    }

    pub fn resets_to_zero(&self) -> bool {
        !(self.joints.own_reset_state && self.has_logic())
    }

    /// Whether `way` can name a way that does not exist.
    pub fn has_absent_ways(&self) -> bool {
        self.options.one_hot
            || self.options.parameters
            || self.unit.ways() < 1 << self.unit.way_bits()
    }

    pub fn has_absent_sets(&self) -> bool {
        self.options.parameters || self.unit.sets() < 1 << self.unit.set_bits()
    }

    /// The port that gives the set of a touch.
    pub fn touch_set(&self) -> &'static str {
        if self.options.decoupled { "touch_set" } else { "set_index" }
    }

    /// The ports whose set a register file reads in groups of eight. An FPGA has its own multiplexers.
    pub fn grouped_reads(&self) -> &'static [&'static str] {
        if self.wiring.target != Target::Generic || self.unit.sets() < GROUPED_READ_FROM_SETS {
            &[]
        } else if self.options.decoupled && !self.has_state_per_port() {
            &["set_index", "touch_set"]
        } else {
            &["set_index"]
        }
    }

    pub fn fetched(&self) -> &'static str {
        fetched(self.unit)
    }

    pub fn source(&self) -> &'static str {
        ends(self.unit).0
    }

    /// Whether the storage gives each port a state of its own, and takes each port's result.
    pub fn has_state_per_port(&self) -> bool {
        touches_elsewhere(self.unit) && self.unit.access_ports() > 1
    }

    pub fn stages(&self) -> Vec<Stage> {
        let (ports, (source, result)) = (self.unit.access_ports(), ends(self.unit));
        let after =
            |port| if port + 1 < ports { format!("after_port{port}") } else { result.to_owned() };
        let before = |port| match port {
            _ if self.has_state_per_port() => format!("before_port{port}"),
            0 => source.to_owned(),
            _ => after(port - 1),
        };
        (0..ports).map(|port| Stage { before: before(port), after: after(port) }).collect()
    }

    /// Whether `touched_mask` is decoded from `touched_way`, and not made from the ports.
    pub fn decodes_touched_way(&self) -> bool {
        let victim_is_number = !self.options.decoupled && self.choice() == Choice::Number;
        !self.options.one_hot && (victim_is_number || self.unit.writes_late())
    }

    /// Whether the update reads this wire.
    pub fn reads(&self, signal: Signal) -> bool {
        self.joints.reads.contains(&signal) || (signal == Signal::Touched && self.holds_pipeline())
    }

    /// Whether the unit has this wire: the update reads it, or `touched_mask` is made from it.
    pub fn has(&self, signal: Signal) -> bool {
        let makes_mask = match signal {
            Signal::Touched | Signal::TouchedWay => self.decodes_touched_way(),
            Signal::Filled => {
                !self.options.one_hot && !self.has_fast_mask() && self.takes_mask_from_victim()
            }
            Signal::TouchedMask => false,
        };
        self.reads(signal) || (makes_mask && self.reads(Signal::TouchedMask))
    }

    fn takes_mask_from_victim(&self) -> bool {
        !self.options.decoupled && !self.decodes_touched_way()
    }

    /// Whether the victim is needed in the code that its port does not have.
    pub fn needs_victim_recoded(&self) -> bool {
        match self.options.one_hot {
            true => self.has(Signal::TouchedWay) && !self.options.decoupled,
            false => self.has(Signal::TouchedMask) && self.takes_mask_from_victim(),
        }
    }
}
