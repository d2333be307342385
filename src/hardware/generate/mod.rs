//! Puts a module together from the templates: storage, masks and ports around a scheme's logic.

mod access;
mod header;
mod plan;
mod storage;
mod ties;

use std::collections::BTreeMap;

use askama::Template;

use super::hdl::{self, Module, Printed};
use super::options::Language;
use super::ports::Direction;
use super::unit::Unit;
use plan::Plan;

const CLOCK_GATE: &str = include_str!("../../../rtl/clock_gate.v");

#[derive(Template)]
#[template(path = "rtl/module.v")]
struct Body<'a> {
    u: &'a Plan<'a>,
    constants: Constants<'a>,
    ties: ties::Ties,
    replacement: String,
    storage: String,
}

#[derive(Template)]
#[template(path = "rtl/constants.v", blocks = ["state_width"])]
struct Constants<'a> {
    u: &'a Plan<'a>,
}

impl Unit {
    /// The source, in the unit's [`Language`]: the same text every time.
    pub fn source(&self) -> String {
        self.source_in(self.language())
    }

    /// As [`Self::source`], but Verilog-2005 for a unit whose language is VHDL.
    pub fn verilog(&self) -> String {
        let is_vhdl = self.language() == Language::Vhdl;
        self.source_in(if is_vhdl { Language::Verilog } else { self.language() })
    }

    fn source_in(&self, language: Language) -> String {
        let header = self.header_comment(language);
        let module = self.module(language, self.own_clock_gate().is_some());
        // With one way there may be nothing to clock, and a spare module would be a second top.
        let gate = self.own_clock_gate().filter(|_| module.has_gates);
        let (gate, unit) = (gate.map(|name| self.gate_source(&name, language)), Some(module.text));
        // VHDL wants an entity before its use.
        let parts = match language {
            Language::Vhdl => [header, gate, unit],
            _ => [header, unit, gate],
        };
        parts.into_iter().flatten().collect::<Vec<_>>().join("\n")
    }

    pub(crate) fn header_comment(&self, language: Language) -> Option<String> {
        self.header_text().map(|text| hdl::quoted(text, language))
    }

    /// The module alone, for a tool that is given its own clock gate.
    pub(crate) fn source_without_gate(&self) -> String {
        self.module(self.language(), false).text
    }

    /// What [`Self::source`] calls the templates' outermost signals, for checks that look inside.
    pub(crate) fn signals(&self) -> BTreeMap<String, String> {
        self.module(self.language(), false).signals
    }

    /// A module of that `name` that gates a clock as the unit's gates must.
    pub(crate) fn gate_source(&self, name: &str, language: Language) -> String {
        let pin = |name, is_input, meaning| hdl::pin(name, is_input, None, meaning);
        let module = Module {
            comment: vec![format!(
                "The clock gate of {}. In an ASIC, put your library's cell in its place.",
                self.name()
            )],
            name: name.to_owned(),
            pins: vec![
                pin("clk", true, ""),
                pin("enable", true, "let the next pulse through"),
                pin("test_enable", true, "let every pulse through, for scan"),
                pin("gated_clk", false, ""),
            ],
            timescale: self.options().timescale.clone(),
            ..Module::default()
        };
        hdl::print(module, CLOCK_GATE, language).text
    }

    fn module(&self, language: Language, has_own_gate: bool) -> Printed {
        let u = &Plan::new(self);
        let body = Body {
            u,
            constants: Constants { u },
            ties: ties::of_module(u),
            replacement: access::replacement(u),
            storage: storage::storage(u),
        };
        let pins = self.pins().into_iter().map(|port| {
            let bits = port.bits.to_string();
            let formula =
                port.formula.as_deref().map(|it| if u.options.parameters { it } else { &bits });
            let pin =
                hdl::pin(port.name, port.direction == Direction::Input, formula, port.meaning);
            hdl::Pin { spelling: self.spelling(port.name), ..pin }
        });
        let module = Module {
            comment: header::comment(u, &body.constants.as_state_width().to_string()),
            command: Some(self.command_words()),
            name: self.name().to_owned(),
            parameters: self.parameters(),
            pins: pins.collect(),
            gate: self.clock_gate().map(|name| (name, has_own_gate)),
            timescale: u.options.timescale.clone(),
            items: Vec::new(),
        };
        hdl::print(module, &body.to_string(), language)
    }
}
