//! The unit that a user's module is held to.

use super::options::ManyUnits;
use crate::check::rtl::stand_in;
use crate::common::error::{Result, refuse};
use crate::hardware::unit::Unit;

impl ManyUnits {
    /// The units that the flags beside `--rtl` describe: true LRU unless a scheme is named.
    /// Only a module with `--parameters` has more than one size.
    pub fn of_users_module_at_each_size(&self) -> Result<Vec<Unit>> {
        let sizes = self.ways.as_ref().map_or(&[][..], |ways| &ways.0);
        if sizes.is_empty() || (sizes.len() > 1 && !self.options.parameters) {
            refuse!(
                "--rtl needs the module's size. Give --ways one number, or with --parameters a list"
            );
        }
        // Beside --rtl, --port says how the module is connected.
        let flags = Self { options: self.options.unstyled(), ..self.clone() };
        match &self.scheme[..] {
            _ if self.names_no_circuit() => {
                sizes.iter().map(|&ways| stand_in(ways, &flags.options)).collect()
            }
            [_] => flags.units([], &[]),
            _ => refuse!("--rtl takes one module. Give one --scheme, or none for true LRU"),
        }
    }

    pub fn of_users_module(&self) -> Result<Unit> {
        match <[Unit; 1]>::try_from(self.of_users_module_at_each_size()?) {
            Ok([unit]) => Ok(unit),
            Err(_) => refuse!("this takes a module at one size. Give --ways one number"),
        }
    }
}
