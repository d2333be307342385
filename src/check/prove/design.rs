//! The Verilog that is put to the proof.

use askama::Template;

use super::claim::checked_ports;
use crate::check::rtl::UserModule;
use crate::check::yosys_text::{dialect_flag, yosys_text};
use crate::common::error::Result;
use crate::common::tool::Limits;
use crate::hardware::options::Language;
use crate::hardware::ports::{Direction, Port};
use crate::hardware::unit::{Storage, Unit};

const WRAPPER: &str = "prove_wrapper";

#[derive(Template)]
#[template(path = "testbenches/formal/wrapper.v")]
struct Wrapper<'a> {
    unit: &'a Unit,
    top: &'a str,
    gate: Option<String>,
    ports: Vec<Port>,
    overrides: Vec<(&'static str, usize)>,
}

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
    pub fn generated(unit: &'a Unit, written: &'a Unit, limits: &Limits) -> Result<Self> {
        let text = yosys_text(unit, written, limits)?;
        let sizes = unit.parameters().into_iter().map(|size| (size.name, size.default));
        let overrides = sizes.filter(|_| unit.language() != Language::Vhdl).collect();
        Ok(Self::around(unit, text, written, overrides, !unit.never_clears()))
    }

    /// `text` has the module of `written`, and no clock gate.
    fn around(
        unit: &'a Unit,
        text: String,
        written: &'a Unit,
        overrides: Vec<(&'static str, usize)>,
        is_like_generated: bool,
    ) -> Self {
        let (ports, top) = (checked_ports(unit), written.name());
        let (verilog, top, parameters) = match ports == unit.ports() {
            true => (text, top, overrides),
            false => {
                let gate = written.clock_gate();
                (
                    text + &Wrapper { unit, top, gate, ports, overrides }.to_string(),
                    WRAPPER,
                    Vec::new(),
                )
            }
        };
        Self { unit, verilog, top, parameters, users: None, is_like_generated }
    }

    /// Verilog-2005 of our own making, with a module of `unit`'s name and no parameters.
    pub fn plain(unit: &'a Unit, verilog: String, is_like_generated: bool) -> Self {
        Self::around(unit, verilog, unit, Vec::new(), is_like_generated && !unit.never_clears())
    }

    /// `module` is as Yosys has read it.
    pub fn users(module: &'a UserModule, is_like_generated: bool) -> Self {
        let (unit, verilog, top) = (&module.unit, module.verilog.clone(), &module.top);
        Self { unit, verilog, top, parameters: Vec::new(), users: Some(module), is_like_generated }
    }

    pub fn is_users(&self) -> bool {
        self.users.is_some()
    }

    /// The lines of a Yosys script that read [`FILE`].
    pub fn read(&self) -> String {
        // GHDL leaves an empty module for the clock gate, before the wrapper's.
        let own = format!("read_verilog -overwrite{} {FILE}", dialect_flag(self.unit));
        self.users.map_or(own, |module| module.yosys_read(FILE))
    }

    pub fn is_gated(&self) -> bool {
        self.unit.options().has_clock_gates()
    }

    /// What the names of the unit's own signals start with, once the harness is flat.
    pub fn inside(&self) -> &'static str {
        let has_adapter = self.top == WRAPPER || (self.is_users() && self.top != self.unit.name());
        if has_adapter { "unit.theirs." } else { "unit." }
    }
}
