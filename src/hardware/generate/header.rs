//! The comment that opens a unit: what it is, how it works, its timing, and the user's part.

use askama::Template;

use super::plan::Plan;
use crate::hardware::options::Storage;
use crate::hardware::unit::Keeping;

#[derive(Template)]
#[template(path = "rtl/header/header.txt", escape = "none")]
struct Header<'a> {
    u: &'a Plan<'a>,
    state_width: &'a str,
}

pub(super) fn comment(u: &Plan<'_>, state_width: &str) -> Vec<String> {
    Header { u, state_width }.to_string().trim_end().lines().map(String::from).collect()
}

impl Header<'_> {
    /// A number of things, or the constant that a parameter makes of it.
    fn count(&self, number: usize, constant: &str, thing: &str) -> String {
        match number {
            _ if self.u.options.parameters => format!("`{constant}` {thing}s"),
            1 => format!("1 {thing}"),
            _ => format!("{number} {thing}s"),
        }
    }

    fn ways(&self) -> String {
        self.count(self.u.unit.ways(), "WAYS", "way")
    }

    fn state(&self) -> String {
        let unit = self.u.unit;
        let bits = self.count(unit.state_bits(), "STATE_BITS", "bit");
        let each = format!("{bits} for each of {}", self.count(unit.sets(), "SETS", "set"));
        match (unit.keeping(), unit.storage()) {
            (Keeping::Outside, _) => format!("{bits}, kept outside this module"),
            _ if self.u.options.shared => format!("{bits} for all sets together, in flip-flops"),
            (Keeping::Register, _) => format!("{bits}, in flip-flops"),
            (_, Storage::Ram) => format!("{each}, in one synchronous RAM"),
            (_, Storage::Macro) => format!("{each}, in your SRAM"),
            _ => format!("{each}, in flip-flops"),
        }
    }

    fn duties(&self) -> Vec<&'static str> {
        let (unit, options) = (self.u.unit, self.u.options);
        let is_outside = unit.keeping() == Keeping::Outside;
        let is_reset = !is_outside && !unit.is_lazy();
        let duties = [
            (
                is_outside,
                "Clear each set's `state` to zeros at reset, and forward it as you do tags.",
            ),
            (is_reset && !options.reset.is_async(), "Reset it for at least one clock edge."),
            (
                is_reset && options.reset.is_async(),
                "Reset it, and end the reset in step with `clk`.",
            ),
            (
                unit.clears_ram(),
                "Then wait for `ready`, one cycle a set. Until then touches are ignored.",
            ),
            (
                unit.is_lazy(),
                "Show every way as `empty` after reset or a flush, and log each fill.",
            ),
            (true, "Raise `touch` once for each access, even one that stalls."),
            (options.decoupled, "Give `way` for a fill too, with `hit` low."),
            (!options.decoupled, "On a hit raise `hit` and give `way`. On a miss, fill `victim`."),
            (options.one_hot, "Set at most one bit of a port's `way`."),
            (options.lock, "Hold a miss back while `no_victim` is high."),
            (
                options.read_enable,
                "Raise `lookup` beside each new set, and once before the first touch.",
            ),
            (
                unit.latency() > 0 && !options.read_enable && !options.shared,
                "During a stall, give the stalled set again in each cycle.",
            ),
            (
                unit.storage() == Storage::Macro,
                "Connect an SRAM that reads and writes on `clk`. Its data need last only one cycle.",
            ),
            (options.has_clock_gates(), "Hold `test_enable` low, except for scan."),
        ];
        duties.into_iter().filter(|duty| duty.0).map(|duty| duty.1).collect()
    }
}
