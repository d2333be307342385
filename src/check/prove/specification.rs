//! The Verilog that says what a unit should do.

use askama::Template;

use crate::hardware::scheme;
use crate::hardware::unit::Unit;

/// The modules `PREFIX_spec` and `PREFIX_rules`, and `PREFIX_scheme_spec` for an approximate scheme.
#[derive(Template)]
#[template(path = "testbenches/formal/specification.v")]
pub(super) struct Specification<'a> {
    prefix: &'a str,
    /// What its registers wait for.
    edges: &'a str,
    rule: Option<&'static str>,
    /// The rule has state that all sets share.
    shares: bool,
}

impl<'a> Specification<'a> {
    pub fn new(unit: &Unit, prefix: &'a str, edges: &'a str) -> Self {
        Self {
            prefix,
            edges,
            rule: whole_rule(unit),
            shares: !unit.scheme().other_parts().is_empty(),
        }
    }
}

/// The rule of an approximate scheme. One way leaves no choice to rule on.
pub(super) fn whole_rule(unit: &Unit) -> Option<&'static str> {
    match unit.scheme().specification() {
        scheme::Specification::Rule { text, .. } if unit.ways() > 1 => Some(text),
        _ => None,
    }
}

/// The rules and covers that `lru_rules.v` drives. The harness has more, for `--storage none`.
pub(super) fn port_checks() -> impl Iterator<Item = &'static str> {
    let lines = include_str!("../../../testbenches/formal/lru_rules.v").lines();
    let outputs = lines.filter_map(|line| line.strip_prefix("    output wire "));
    outputs.map(|name| name.trim_end_matches(','))
}
