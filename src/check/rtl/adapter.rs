//! A module with the unit's ports, around a user's module that has others.

use askama::Template;

use super::values::Parameter;
use super::wiring::{Wire, Wiring};
use crate::hardware::ports::Direction;

pub(super) const ADAPTER: &str = "lrugen_adapter";

#[derive(Template)]
#[template(path = "testbenches/adapter.v")]
pub(super) struct Adapter<'a> {
    pub module: &'a str,
    pub overrides: &'a [Parameter],
    pub wiring: &'a Wiring,
}

impl Adapter<'_> {
    fn connected(&self) -> impl Iterator<Item = &Wire> {
        self.wiring.wires.iter().filter(|wire| wire.theirs.is_some())
    }
}
