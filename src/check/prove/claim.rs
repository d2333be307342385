//! What is claimed of a unit: which of the rules in `lru_rules.v` apply, and with what sizes.

use super::specification::whole_rule;
use crate::check::rtl::UserModule;
use crate::hardware::ports::{Direction, Port, Role};
use crate::hardware::scheme::{Recovery, Scope, Specification};
use crate::hardware::unit::{Storage, Unit};

/// The inputs of the rules that a port feeds, and the value of each if there is no such port.
const RULE_INPUTS: [(&str, &str); 15] = [
    ("set_index", "{SET_BITS{1'b0}}"),
    ("touch_set", "{PORTS*SET_BITS{1'b0}}"),
    ("lookup", "1'b1"),
    ("touch_lookup", "1'b1"),
    ("hint", "{2*PORTS{1'b0}}"),
    ("signature", "{PORTS{1'b0}}"),
    ("touch", ""),
    ("hit", "{PORTS{1'b1}}"),
    ("way", ""),
    ("costly", "1'b0"),
    ("empty", "{WAYS{1'b0}}"),
    ("locked", "{WAYS{1'b0}}"),
    ("victim", ""),
    ("no_victim", "1'b0"),
    ("ready", "1'b1"),
];

#[derive(Clone)]
pub(super) struct Claim<'a> {
    pub unit: &'a Unit,
    pub ports: Vec<Port>,
    /// Without it, every touch names its way.
    pub has_hit: bool,
    /// Ways that are not yet touched tie for oldest.
    pub any_start: bool,
    /// The unit starts in any state, and is never reset.
    pub any_state: bool,
    /// Whether the outputs must be right in a cycle of reset, as a synchronous reset leaves them.
    pub holds_during_reset: bool,
    /// The wires that must always be true.
    pub rules: Vec<&'static str>,
    /// The wires that must be able to become true.
    pub covers: Vec<&'static str>,
}

impl<'a> Claim<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        Self::starting(unit, unit.never_clears())
    }

    pub fn starting(unit: &'a Unit, any_state: bool) -> Self {
        // A scheme that carries on from where it is never meets its specification's state.
        let carries_on = any_state && round(unit) > 0;
        let (options, has_choice) = (unit.options(), unit.ways() > 1);
        let rules = [
            ("victim_exists", true),
            ("victim_is_oldest", unit.scheme().is_exact()),
            ("recent_ways_are_spared", spared(unit) > 0 && !carries_on),
            ("locked_ways_stay", options.lock),
            ("empty_ways_go_first", options.empty_first),
            ("ready_comes_and_stays", unit.has_ready()),
            ("victim_follows_its_scheme", whole_rule(unit).is_some() && !carries_on),
            ("misses_reach_every_way", carries_on),
            ("idle_keeps_state", unit.storage() == Storage::None),
            ("mask_gives_next_state", options.masked_write),
            ("hit_needs_no_state", options.masked_write),
        ];
        let covers = [
            ("sees_miss", true),
            ("sees_hit", true),
            ("sees_new_victim", has_choice),
            ("sees_oldest_locked", options.lock && has_choice),
            ("sees_all_locked", options.lock),
            ("sees_empty_way", options.empty_first),
            ("sees_other_set", unit.sets() > 1 && !options.shared),
            ("sees_flush", unit.is_lazy() && !any_state),
        ];
        let applying = |checks: &[(&'static str, bool)]| {
            checks.iter().filter(|(_, applies)| *applies).map(|(name, _)| *name).collect()
        };
        Self {
            unit,
            ports: checked_ports(unit),
            any_state,
            has_hit: true,
            any_start: false,
            holds_during_reset: !options.reset.is_async(),
            rules: applying(&rules),
            covers: applying(&covers),
        }
    }

    /// A user's reset may be asynchronous whatever the flags say.
    pub fn of_users(module: &'a UserModule) -> Self {
        let mut claim = Self::new(&module.unit);
        claim.covers.retain(|&cover| module.has_hit || cover != "sees_miss");
        Self {
            ports: module.ports.clone(),
            has_hit: module.has_hit,
            any_start: module.any_start,
            holds_during_reset: false,
            ..claim
        }
    }

    /// The parameters of `lru_rules`.
    pub fn parameters(&self) -> [(&'static str, usize); 19] {
        let (unit, options) = (self.unit, self.unit.options());
        [
            ("WAYS", unit.ways()),
            ("W", unit.way_bits()),
            ("PORTS", unit.access_ports()),
            ("SETS", unit.sets()),
            ("SET_BITS", unit.set_bits()),
            ("RAM", unit.latency()),
            ("ONE_HOT", options.one_hot.into()),
            ("DECOUPLED", options.decoupled.into()),
            ("LAZY", (unit.is_lazy() && !self.any_state).into()),
            ("LOOKUP", options.read_enable.into()),
            ("ANY_STATE", self.any_state.into()),
            ("ROUND", round(unit)),
            ("TRAINS", unit.parts().iter().any(|part| part.scope == Scope::EachLeader).into()),
            ("SEED", options.random_seed.unwrap_or(0)),
            ("SIGNATURE_BITS", unit.signature_bits().unwrap_or(1)),
            ("SHARED", options.shared.into()),
            ("ANY_START", self.any_start.into()),
            ("SIZE", size(unit)),
            ("SPARED", spared(unit)),
        ]
    }

    /// What each input of `lru_rules` is connected to.
    pub fn connections(&self) -> [(&'static str, &'static str); 15] {
        RULE_INPUTS.map(|(name, tie)| (name, if self.has_port(name) { name } else { tie }))
    }

    /// What is on `port` of the unit.
    pub fn driver(&self, port: &Port) -> &'static str {
        match port.role {
            // Where there are gates, a clock stands for "there is an edge now".
            Role::Clock if self.unit.options().has_clock_gates() => "1'b1",
            Role::Reset if self.any_state && !self.unit.is_lazy() => "1'b0",
            Role::ResetLow if self.any_state && !self.unit.is_lazy() => "1'b1",
            _ => port.name,
        }
    }

    pub fn has_port(&self, name: &str) -> bool {
        self.ports.iter().any(|port| port.name == name) && (self.has_hit || name != "hit")
    }

    /// The inputs that take any value in any cycle: all but the state, which the harness keeps.
    pub fn free_inputs(&self) -> impl Iterator<Item = &Port> {
        self.ports.iter().filter(|port| port.direction == Direction::Input && port.name != "state")
    }

    pub fn outputs(&self) -> impl Iterator<Item = &Port> {
        self.ports.iter().filter(|port| port.direction == Direction::Output)
    }

    pub fn state_bits(&self) -> usize {
        let state = self.ports.iter().find(|port| port.name == "state");
        state.map_or(self.unit.state_bits(), |port| port.bits)
    }

    pub fn is_asynchronous(&self) -> bool {
        self.unit.options().reset.is_async()
    }

    /// Whether the reset must work with no clock edge. A lazy one has no work to do.
    pub fn may_skip_edges(&self) -> bool {
        self.is_asynchronous() && !self.unit.is_lazy() && !self.any_state
    }

    /// What a counterexample calls the specification's victim.
    pub fn expected(&self) -> &'static str {
        if self.unit.scheme().is_exact() { "oldest" } else { "expected" }
    }

    /// The main claim, as a phrase.
    pub fn text(&self) -> String {
        match spared(self.unit) {
            _ if self.any_start && self.unit.scheme().is_exact() => {
                "true LRU from any start".into()
            }
            _ if self.any_start => "its whole rule from any start".to_owned(),
            _ if self.unit.scheme().is_exact() => "true LRU".to_owned(),
            _ if self.unit.ways() == 1 => "the victim exists".to_owned(),
            0 => "its whole rule".to_owned(),
            1 => "its whole rule; spares the last used".to_owned(),
            ways => format!("its whole rule; spares the last {ways} used"),
        }
    }
}

/// The rule's `SIZE`. Its default is the specification's, and not taken from the generator.
fn size(unit: &Unit) -> usize {
    let given = unit.options().columns.or(unit.options().pool);
    match unit.scheme().specification() {
        Specification::Rule { size, .. } => given.unwrap_or(size(unit.ways())),
        Specification::TrueLru => 2,
    }
}

/// How many of the most recently used ways an approximate scheme never evicts.
fn spared(unit: &Unit) -> usize {
    match unit.scheme().specification() {
        Specification::Rule { spared, .. } if unit.ways() > 1 => spared(unit.ways(), size(unit)),
        _ => 0,
    }
}

/// From any state, the misses in a row that must reach every way, if the scheme claims that.
fn round(unit: &Unit) -> usize {
    match unit.scheme().recovery() {
        Recovery::CarriesOn { misses_per_way } => misses_per_way * unit.ways(),
        _ => 0,
    }
}

/// The ports that the rules see. The wrapper has an SRAM on any others, and scan off.
pub(super) fn checked_ports(unit: &Unit) -> Vec<Port> {
    let is_checked = |port: &Port| !port.role.serves_macro() && port.role != Role::TestEnable;
    unit.pins().into_iter().filter(is_checked).collect()
}
