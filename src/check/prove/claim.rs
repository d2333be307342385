//! What is claimed of a unit: which of the rules in `lru_rules.v` apply, and with what sizes.

use crate::common::bits::index_bits;
use crate::hardware::unit::{Storage, Unit};

pub(super) const SPECIFICATION: &str = concat!(
    include_str!("../../../testbenches/formal/lru_spec.v"),
    "\n",
    include_str!("../../../testbenches/formal/lru_rules.v"),
);

/// The rules and covers that `lru_rules` drives. The harness has two more rules of its own.
pub(super) fn port_checks() -> impl Iterator<Item = &'static str> {
    let outputs = SPECIFICATION.lines().filter_map(|line| line.strip_prefix("    output wire "));
    outputs.map(|name| name.trim_end_matches(','))
}

pub(super) struct Claim<'a> {
    pub unit: &'a Unit,
    /// How many of the most recently used ways an approximate scheme never evicts.
    spared: usize,
    /// The wires that must always be true.
    pub rules: Vec<&'static str>,
    /// The wires that must be able to become true.
    pub covers: Vec<&'static str>,
}

impl<'a> Claim<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        let (options, has_choice) = (unit.options(), unit.ways() > 1);
        let spared = spared(unit);
        let rules = [
            ("victim_exists", true),
            ("victim_is_oldest", unit.scheme().is_exact()),
            ("recent_ways_are_spared", spared > 0),
            ("locked_ways_stay", options.lock),
            ("empty_ways_go_first", options.empty_first),
            ("ready_comes_and_stays", unit.storage() == Storage::Ram),
            ("acts_as_one_set", needs_twin(unit)),
            ("idle_keeps_state", unit.storage() == Storage::None),
        ];
        let covers = [
            ("sees_miss", true),
            ("sees_hit", true),
            ("sees_new_victim", has_choice),
            ("sees_oldest_locked", options.lock && has_choice),
            ("sees_all_locked", options.lock),
            ("sees_empty_way", options.empty_first),
            ("sees_other_set", unit.sets() > 1),
        ];
        let applying = |checks: &[(&'static str, bool)]| {
            checks.iter().filter(|(_, applies)| *applies).map(|(name, _)| *name).collect()
        };
        Self { unit, spared, rules: applying(&rules), covers: applying(&covers) }
    }

    /// The parameters of `lru_rules`.
    pub fn parameters(&self) -> [(&'static str, usize); 9] {
        let unit = self.unit;
        [
            ("WAYS", unit.ways()),
            ("W", unit.way_bits()),
            ("PORTS", unit.access_ports()),
            ("SETS", unit.sets()),
            ("SET_BITS", index_bits(unit.sets())),
            ("RAM", usize::from(unit.storage() == Storage::Ram)),
            ("ONE_HOT", usize::from(unit.options().one_hot)),
            ("EXACT", usize::from(unit.scheme().is_exact())),
            ("SPARED", self.spared),
        ]
    }

    /// The main claim, as a phrase.
    pub fn text(&self) -> String {
        match self.spared {
            _ if self.unit.scheme().is_exact() => "true LRU".to_owned(),
            0 => "the victim exists".to_owned(),
            1 => "spares the last used".to_owned(),
            ways => format!("spares the last {ways} used"),
        }
    }
}

/// The specification fixes an exact unit's victim in every set. An approximate unit's is left
/// partly open, so its sets are compared with a unit of one set.
pub(super) fn needs_twin(unit: &Unit) -> bool {
    unit.options().sets.is_some() && !unit.scheme().is_exact()
}

fn spared(unit: &Unit) -> usize {
    let ways = unit.ways();
    let size = |name| super::invariant::localparam(&unit.verilog(), name).unwrap_or(1);
    match unit.scheme().name() {
        _ if ways == 1 => 0,
        "skewed-matrix" => size("COLUMNS") - 1,
        // With two columns and an odd number of ways, two phases can hold every way.
        "phase" => ways.div_ceil(size("COLUMNS")).min(ways / 2),
        "tdif" => ways - size("POOL"),
        "tree-plru" | "bit-plru" => 1,
        _ => 0,
    }
}
