//! The unit that a user's module is held to.

use super::options::ManyUnits;
use crate::check::rtl::stand_in;
use crate::common::error::{Result, refuse};
use crate::hardware::unit::Unit;

impl ManyUnits {
    /// The one unit that the flags beside `--rtl` describe: true LRU unless a scheme is named.
    pub fn of_users_module(&self) -> Result<Unit> {
        let Some(&[ways]) = self.ways.as_ref().map(|ways| &ways.0[..]) else {
            refuse!("--rtl takes one module of one size. Give --ways one number");
        };
        match &self.scheme[..] {
            _ if self.names_no_circuit() => stand_in(ways, &self.options),
            [_] => Ok(self.units([], &[])?.remove(0)),
            _ => refuse!("--rtl takes one module. Give one --scheme, or none for true LRU"),
        }
    }
}
