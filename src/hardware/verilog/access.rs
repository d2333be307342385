//! From the ports and the scheme's choice to `victim`, and from the ports to the scheme's update.

use askama::Template;

use super::plan::Plan;
use super::text::{nested, paragraphs};
use crate::hardware::scheme::{Choice, Logic, Signal};
use crate::hardware::unit::Storage;

#[derive(Template)]
#[template(path = "rtl/victim.v")]
pub(super) struct Victim<'a> {
    pub u: &'a Plan<'a>,
}

#[derive(Template)]
#[template(path = "rtl/access.v")]
struct Access<'a> {
    u: &'a Plan<'a>,
}

#[derive(Template)]
#[template(path = "rtl/ports.v")]
struct EachPort {
    update: String,
}

#[derive(Template)]
#[template(path = "rtl/unused.v")]
pub(super) struct Unused<'a> {
    pub u: &'a Plan<'a>,
}

/// The logic from `current` to `updated`, for every port.
pub(super) fn update(u: &Plan<'_>, logic: &Logic) -> String {
    let update = paragraphs(&[&Access { u }.to_string(), &logic.update]);
    match u.unit.access_ports() {
        1 => update,
        _ => EachPort { update: nested(&update) }.to_string(),
    }
}
