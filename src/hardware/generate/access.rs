//! All that lies between the storage and the ports: the victim, and the update for each access.

use askama::Template;

use super::plan::Plan;
use crate::hardware::ports::Role;
use crate::hardware::scheme::{Choice, Part};

#[derive(Template)]
#[template(path = "rtl/any_ways.v")]
struct AnyWays<'a> {
    u: &'a Plan<'a>,
    many_ways: Replacement<'a>,
}

#[derive(Template)]
#[template(path = "rtl/replacement.v")]
struct Replacement<'a> {
    u: &'a Plan<'a>,
    update: String,
}

#[derive(Template)]
#[template(path = "rtl/access/port.v")]
struct Port<'a> {
    u: &'a Plan<'a>,
}

#[derive(Template)]
#[template(path = "rtl/access/one_port.v")]
struct OnePort<'a> {
    u: &'a Plan<'a>,
    port: Port<'a>,
}

#[derive(Template)]
#[template(path = "rtl/access/each_port.v")]
struct EachPort<'a> {
    u: &'a Plan<'a>,
    port: Port<'a>,
}

#[derive(Template)]
#[template(path = "rtl/access/masked_write.v")]
struct MaskedWrite {
    update: String,
}

pub(super) fn replacement(u: &Plan<'_>) -> String {
    let mut update = match u.unit.access_ports() {
        1 => OnePort { u, port: Port { u } }.to_string(),
        _ => EachPort { u, port: Port { u } }.to_string(),
    };
    if u.options.masked_write {
        update = MaskedWrite { update }.to_string();
    }
    AnyWays { u, many_ways: Replacement { u, update } }.to_string()
}

/// The circuit that makes `touched_mask`.
enum Mask {
    OneHot,
    /// From `way`, which even a fill names.
    Named,
    /// From `touched_way`.
    Decoded,
    /// From `way` and from the victim's own mask.
    Merged,
    /// The same, with the fewest gates after the victim's mask.
    VictimLast,
}

impl Plan<'_> {
    fn mask(&self) -> Mask {
        match self.joints.choice {
            _ if self.options.one_hot => Mask::OneHot,
            _ if self.options.decoupled => Mask::Named,
            Choice::Number => Mask::Decoded,
            _ if self.joints.fast_mask => Mask::VictimLast,
            _ => Mask::Merged,
        }
    }

    /// Whether a pipeline must stand still when there is no access.
    fn holds_pipeline(&self) -> bool {
        self.joints.pipelined && !self.unit.is_free_running()
    }

    /// The wires that a late update may want from the cycle of the access, with their ranges.
    fn carried(&self) -> Vec<(&'static str, &'static str)> {
        let (number, mask) = ("[WAY_BITS-1:0]", "[WAYS-1:0]");
        let access = [("touched", ""), ("filled", ""), ("hit", "")];
        let ways = [
            ("touched_way", number),
            ("way_number", number),
            ("victim_way", number),
            ("touched_mask", mask),
        ];
        [&access[..], &ways, self.joints.carried].concat()
    }

    /// What the names that an update reads stand for, where that is not the wire of that name.
    fn update_reads(&self) -> Vec<(&'static str, String)> {
        if !self.unit.writes_late() {
            let state = self.logic.prepares().then_some(("state", "prepared"));
            let reads = state.into_iter().chain([("is_due", "1'b1")]);
            return reads.map(|(name, value)| (name, value.to_owned())).collect();
        }
        let registers =
            self.carried().into_iter().map(|(name, _)| (name, format!("late_{name}_q")));
        let derived = [
            ("touched", "late_touched"),
            ("touched_way", "late_way"),
            ("touched_mask", "late_mask"),
            ("is_due", "late_due_q"),
        ];
        let registers = registers.filter(|(name, _)| derived.iter().all(|it| it.0 != *name));
        registers.chain(derived.map(|(name, value)| (name, value.to_owned()))).collect()
    }

    /// The vectors that have a field for each port, and the width of that.
    fn pins_of_each_port(&self) -> Vec<(&'static str, &'static str)> {
        let way = if self.options.one_hot { "WAYS" } else { "WAY_BITS" };
        let all = [(Role::Way, way), (Role::Hint, "2"), (Role::Signature, "SIGNATURE_BITS")];
        let present = all.into_iter().filter(|(role, _)| self.unit.has_port(*role));
        present.map(|(role, bits)| (role.name(), bits)).collect()
    }

    /// The wires that hold `part` before and after the access of `port`.
    fn stage_of(&self, part: &Part, port: usize) -> (String, String) {
        let prefix = part.prefix();
        let after = |port: usize| match port + 1 < self.unit.access_ports() {
            true => format!("{prefix}after_port{port}"),
            false => format!("{}_d", part.name),
        };
        let before = match port {
            _ if self.has_state_per_port(part) => format!("{prefix}before_port{port}"),
            0 => format!("{prefix}old_state"),
            _ => after(port - 1),
        };
        (before, after(port))
    }

    /// The same for each result that the storage takes.
    fn ends_of(&self, part: &Part) -> Vec<(String, String)> {
        let ports = self.unit.access_ports();
        match self.has_state_per_port(part) {
            true => (0..ports).map(|port| self.stage_of(part, port)).collect(),
            false => vec![(self.stage_of(part, 0).0, self.stage_of(part, ports - 1).1)],
        }
    }
}
