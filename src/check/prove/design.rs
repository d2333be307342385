//! The Verilog that is put to the proof.

use crate::check::rtl::UserModule;
use crate::hardware::unit::Unit;

/// The name of the text in a work folder.
pub(super) const FILE: &str = "unit.v";

#[derive(Clone)]
pub(super) struct Design<'a> {
    pub unit: &'a Unit,
    pub verilog: String,
    pub top: &'a str,
    /// The values that override the module's own.
    pub parameters: Vec<(&'static str, usize)>,
    pub users: Option<&'a UserModule>,
    /// Whether it may keep its state as the generated unit does, so that the invariant is worth a try.
    pub is_like_generated: bool,
}

impl<'a> Design<'a> {
    /// The text of `written`, with any parameters set to the sizes of `unit`.
    pub fn generated(unit: &'a Unit, written: &'a Unit) -> Self {
        let sizes = unit.parameters().into_iter().map(|size| (size.name, size.default));
        let plain = Self::plain(unit, written.verilog(), true);
        Self { top: written.name(), parameters: sizes.collect(), ..plain }
    }

    /// Verilog-2005 of our own making, with a module of `unit`'s name and no parameters.
    pub fn plain(unit: &'a Unit, verilog: String, is_like_generated: bool) -> Self {
        let (top, parameters) = (unit.name(), Vec::new());
        Self { unit, verilog, top, parameters, users: None, is_like_generated }
    }

    /// `module` is as Yosys has read it.
    pub fn users(module: &'a UserModule, is_like_generated: bool) -> Self {
        let plain = Self::plain(&module.unit, module.verilog.clone(), is_like_generated);
        Self { top: &module.top, users: Some(module), ..plain }
    }

    pub fn is_users(&self) -> bool {
        self.users.is_some()
    }

    /// The lines of a Yosys script that read [`FILE`].
    pub fn read(&self) -> String {
        self.users.map_or(format!("read_verilog {FILE}"), |module| module.yosys_read(FILE))
    }

    /// What the names of the unit's own signals start with, once the harness is flat.
    pub fn inside(&self) -> &'static str {
        let has_adapter = self.is_users() && self.top != self.unit.name();
        if has_adapter { "unit.theirs." } else { "unit." }
    }
}
