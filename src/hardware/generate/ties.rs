//! The names that stand for a decision, or for a port that the unit lacks. The templates use them
//! as signals, and so need few conditionals.

use askama::Template;

use super::plan::Plan;
use crate::hardware::ports::Role;
use crate::hardware::scheme::{Part, Scope};
use crate::hardware::unit::Keeping;

const LOW: &str = "1'b0";
pub(super) const HIGH: &str = "1'b1";

#[derive(Template, Default)]
#[template(path = "rtl/ties.v")]
pub(super) struct Ties {
    ties: Vec<(&'static str, String)>,
}

impl Ties {
    fn tie(&mut self, name: &'static str, value: &str) {
        self.ties.push((name, value.to_owned()));
    }

    /// `value` if `is_wanted`, and otherwise zero.
    fn tie_if(&mut self, name: &'static str, is_wanted: bool, value: &str) {
        self.tie(name, if is_wanted { value } else { LOW });
    }

    fn decide(&mut self, name: &'static str, holds: bool) {
        self.tie_if(name, holds, HIGH);
    }
}

pub(super) fn of_module(u: &Plan<'_>) -> Ties {
    let (unit, options, mut ties) = (u.unit, u.options, Ties::default());
    for (role, value) in [
        (Role::Reset, "!rst_n"),
        (Role::SetIndex, "{SET_BITS{1'b0}}"),
        (Role::Lookup, HIGH),
        (Role::TouchSet, "set_index"),
        (Role::TouchLookup, "lookup"),
        (Role::Hint, "2'd0"),
        (Role::Empty, "{WAYS{1'b0}}"),
        (Role::Locked, "{WAYS{1'b0}}"),
        (Role::NoVictim, LOW),
    ] {
        if !unit.has_port(role) {
            ties.tie(role.name(), value);
        }
    }
    ties.tie_if("sync_rst", !options.reset.is_async(), "rst");
    ties.tie_if("async_rst", options.reset.is_async(), "rst");
    ties.tie_if("folded_rst", u.fold().is_some(), "rst");
    ties.tie_if("masked_rst", u.joints.fast_mask, "folded_rst");
    ties.tie_if("fresh", unit.is_lazy() && !unit.never_clears(), "&empty");
    ties.tie("accepts", if unit.clears_ram() { "ready_q" } else { HIGH });
    let touched_sets = match unit.keeping() {
        Keeping::Ram => "set_q",
        _ if unit.latency() > 0 => "early_set_q",
        _ => "touch_set",
    };
    ties.tie("touched_sets", touched_sets);

    ties.decide("is_decoupled", options.decoupled);
    ties.decide("is_late", unit.writes_late());
    // One late register for the way takes less energy than two and `hit`, but it loads later.
    let keeps_way = options.decoupled || (u.skips_early() && unit.writes_late());
    // A miss is then to the oldest way, so a list can compare `way` before the hit multiplexer.
    ties.decide("compares_port", u.wiring.miss_is_choice && !options.lock && !keeps_way);
    ties.decide("keeps_way", keeps_way);
    // Storage for each set ignores one that does not exist. That for all sets cannot tell.
    let shares = u.parts.iter().any(|part| part.scope == Scope::AllSets);
    ties.decide("checks_set", shares && options.sets.is_some());
    // Otherwise the late registers only ever take a real access.
    ties.decide("waits_idle", !u.skips_early() || unit.clears_ram());
    ties.decide("keeps_mask", options.one_hot);
    ties
}

/// What the storage of one part is told.
pub(super) fn of_part(u: &Plan<'_>, part: &Part) -> Ties {
    let (unit, low_power, mut ties) = (u.unit, u.options.is_low_power(), Ties::default());
    let is_lazy = unit.is_lazy() && part.scope != Scope::AllSets;
    let is_extra = !part.is_main() && part.scope == Scope::AllSets;
    // A write that was pending at power-on would put X on a macro's pins.
    let drops_pending_write = u.is_in_macro(part) && !unit.never_clears();
    if !is_lazy {
        ties.tie("fresh", LOW);
    } else if !drops_pending_write {
        ["rst", "sync_rst", "async_rst"].into_iter().for_each(|name| ties.tie(name, LOW));
    }
    if !part.is_main() {
        ties.tie("STATE_BITS", part.bits);
        ties.tie("RESET_STATE", part.reset);
    }
    if part.scope == Scope::EachLeader {
        let sizes = [("SETS", "LEADERS"), ("SET_BITS", "LEADER_BITS"), ("LAST_SET", "LAST_LEADER")];
        let ports =
            [("set_index", "leader_set"), ("touch_set", "leader_set"), ("touch", "leader_touch")];
        sizes.into_iter().chain(ports).for_each(|(name, value)| ties.tie(name, value));
    }
    let touching = match u.keeping(part) {
        Keeping::Register if !low_power && !is_lazy => HIGH,
        _ if part.is_main() && u.skips_early() => "is_news",
        _ if is_extra && unit.writes_late() => "(|touch) || late_write_q",
        _ => "|touch",
    };
    ties.tie("touching", touching);
    ties.decide("compares", low_power && !u.skips_early() && !is_extra);
    // What the first half of an update changed is no longer there to compare.
    ties.tie(
        "forced",
        if part.is_main() && u.prepares_early() { "fresh || !hit" } else { "fresh" },
    );
    // Without a reset, nothing says that the last set was ever read.
    ties.decide("skips_same_set", low_power && !is_lazy);
    ties.decide("loses_data", part.is_main() && unit.has_port(Role::RamRead));
    ties
}
