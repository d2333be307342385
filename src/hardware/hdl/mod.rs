//! From the templates' strict subset of Verilog to three languages.
//!
//! The `parser` makes a typed `tree` that keeps the comments. `expand` resolves its names, `fold`
//! works out what the sizes and options decide, `prune` drops what nothing reads, `order` puts each
//! declaration before its use, and `naming` spells the rest. `verilog` or `vhdl` then prints it.

mod expand;
mod fold;
mod layout;
mod lexer;
mod naming;
mod order;
mod parser;
mod prune;
mod sizes;
#[cfg(test)]
mod tests;
mod tree;
mod verilog;
mod vhdl;

use std::collections::BTreeMap;

use super::options::Language;
pub(crate) use tree::{Module, Parameter, Pin};

/// A module in one language.
pub(crate) struct Printed {
    pub text: String,
    /// The path of each outermost signal, and of those in an outermost `if`. Absent ones were dropped.
    pub signals: BTreeMap<String, String>,
    pub has_gates: bool,
}

/// A port's width as a formula, or `None` for a scalar.
pub(crate) fn pin(name: &str, is_input: bool, bits: Option<&str>, meaning: &str) -> Pin {
    let high = bits.map(|bits| match bits.parse::<usize>() {
        Ok(bits) => (bits - 1).to_string(),
        Err(_) => format!("{bits} - 1"),
    });
    Pin {
        name: name.to_owned(),
        spelling: name.to_owned(),
        is_input,
        high: high.map(|high| parser::expression(&high)),
        meaning: meaning.to_owned(),
    }
}

/// Prints `module` around `body`, which a template rendered.
///
/// # Panics
/// If `body` strays from the subset. No user's text is ever in it.
pub(crate) fn print(mut module: Module, body: &str, language: Language) -> Printed {
    module.items = parser::items(body);
    let mut aliases = expand::expand(&mut module);
    aliases.extend(fold::fold(&mut module));
    prune::prune(&mut module, language != Language::Vhdl);
    order::declare_before_use(&mut module.items);
    let names = naming::Names::new(&module, language);
    let signals = names.signals(&module, &aliases);
    names.rewrite_comments(&mut module, &signals);
    let text = match language {
        Language::Vhdl => vhdl::print(&module, &names),
        _ => verilog::print(&module, &names, language == Language::SystemVerilog),
    };
    let mut has_gates = false;
    tree::walk(&module.items, &mut |item| has_gates |= matches!(item.kind, tree::Kind::Gate(..)));
    Printed { text, signals, has_gates }
}

/// Lines of plain text as comments. None can be taken for a tool's directive.
pub(crate) fn quoted(text: &str, language: Language) -> String {
    layout::quoted(text, if language == Language::Vhdl { "--" } else { "//" })
}
