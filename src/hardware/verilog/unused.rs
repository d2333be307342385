//! The inputs that a part of a module leaves alone. A port list depends only on the options, so
//! some units have inputs to spare, and lint must see that this is meant.

use askama::Template;

use super::plan::Plan;
use crate::hardware::scheme::Signal;

#[derive(Template)]
#[template(path = "rtl/unused.v")]
struct Unused {
    part: &'static str,
    inputs: Vec<&'static str>,
}

fn unused(u: &Plan<'_>, part: &'static str, is_unused: impl Fn(&str) -> bool) -> String {
    let names = u.unit.ports().into_iter().map(|port| port.name).chain(["current"]);
    Unused { part, inputs: names.filter(|name| is_unused(name)).collect() }.to_string()
}

pub(super) fn by_storage(u: &Plan<'_>) -> String {
    unused(u, "storage", |name| match name {
        "rst" | "rst_n" => u.unit.is_lazy(),
        "set_index" | "touch_set" => u.options.shared,
        _ => false,
    })
}

pub(super) fn by_scheme(u: &Plan<'_>) -> String {
    unused(u, "scheme", |name| match name {
        "hit" => u.options.decoupled && !u.has(Signal::Filled),
        "current" => u.fetched() != name,
        "way" => !u.has(Signal::TouchedWay) && !u.has(Signal::TouchedMask),
        _ => false,
    })
}

pub(super) fn by_one_way(u: &Plan<'_>) -> String {
    unused(u, "scheme", |name| match name {
        "touch" | "hit" | "way" | "costly" | "empty" => true,
        "current" => u.fetched() != name,
        _ => false,
    })
}
