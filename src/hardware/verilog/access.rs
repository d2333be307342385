//! From the ports and the scheme's choice to `victim`, and from the ports to the scheme's update.

use askama::Template;

use super::plan::Plan;
use super::text::{nested, paragraphs};
use crate::hardware::scheme::{Choice, Logic, Signal};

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
struct EachPort<'a> {
    u: &'a Plan<'a>,
    update: String,
}

#[derive(Template)]
#[template(path = "rtl/masked_write.v")]
struct MaskedWrite {
    update: String,
}

/// The logic that drives `updated`, for every port.
pub(super) fn update(u: &Plan<'_>, logic: &Logic) -> String {
    let mut update = paragraphs(&[&Access { u }.to_string(), &logic.update]);
    if u.unit.access_ports() > 1 {
        update = EachPort { u, update: nested(&update) }.to_string();
    }
    if u.options.masked_write {
        update = MaskedWrite { update: nested(&update) }.to_string();
    }
    update
}
