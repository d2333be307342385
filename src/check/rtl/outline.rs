//! The modules in a text, and the rule that chooses the one to check.

use std::collections::BTreeSet;

use super::scan::{Scanner, Token};
use super::sources::Sources;
use crate::common::error::{Error, Result, refuse};
use crate::hardware::unit::Unit;

struct Declared<'a> {
    name: &'a str,
    /// A module without ports is a testbench.
    has_ports: bool,
    /// It starts a line of a file that `--rtl` names.
    is_prominent: bool,
    instantiates: BTreeSet<&'a str>,
    parameters: Vec<&'a str>,
}

pub(super) struct Outline<'a> {
    modules: Vec<Declared<'a>>,
}

impl<'a> Outline<'a> {
    pub fn of(sources: &'a Sources) -> Self {
        use Token::{Mark, Word};
        let is_lifetime = |token| matches!(token, Word("automatic" | "static"));
        let tokens = Scanner::new(&sources.text).filter(|(token, _)| !is_lifetime(*token));
        let (tokens, starts): (Vec<Token>, Vec<usize>) =
            tokens.map(|(token, place)| (token, place.start)).unzip();
        let mut modules: Vec<Declared> = Vec::new();
        for (at, &start) in starts.iter().enumerate() {
            match (&tokens[at..], modules.last_mut()) {
                ([Word("module" | "macromodule"), Word(name), rest @ ..], _) => {
                    let before = sources.text[..start].trim_end_matches([' ', '\t']);
                    let starts_line = before.is_empty() || before.ends_with('\n');
                    modules.push(Declared {
                        name,
                        has_ports: !matches!(rest, [Mark(';'), ..] | [Mark('('), Mark(')'), ..]),
                        is_prominent: starts_line && !sources.is_included(start),
                        instantiates: BTreeSet::new(),
                        parameters: Vec::new(),
                    });
                }
                ([Word("parameter"), rest @ ..], Some(outer)) => {
                    outer.parameters.extend(parameter_names(rest));
                }
                (
                    [Word(kind), Mark('#'), ..] | [Word(kind), Word(_), Mark('(' | '['), ..],
                    Some(outer),
                ) if *kind != outer.name => drop(outer.instantiates.insert(kind)),
                _ => {}
            }
        }
        Self { modules }
    }

    /// The module named; else the one with the generated name; else the top of the hierarchy.
    pub fn choose(&self, unit: &'a Unit, listed: Option<&'a str>, paths: &str) -> Result<&'a str> {
        if unit.options().name.is_some() || self.has(unit.name()) {
            return Ok(unit.name());
        }
        // The top that a file list names may be its testbench.
        if let Some(listed) = listed.filter(|name| self.names(&|it| it.has_ports).contains(name)) {
            return Ok(listed);
        }
        let designs = || self.modules.iter().filter(|module| module.has_ports);
        let is_top = |module: &Declared| {
            module.has_ports && designs().all(|other| !other.instantiates.contains(module.name))
        };
        let narrowing: [&dyn Fn(&Declared) -> bool; 3] =
            [&|_| true, &is_top, &|module| is_top(module) && module.is_prominent];
        let sole = |keep| match self.names(keep)[..] {
            [only] => Some(only),
            _ => None,
        };
        match narrowing.into_iter().find_map(sole) {
            Some(name) => Ok(name),
            None if self.modules.is_empty() => {
                refuse!("found no module in {paths}. Check the file, or give --name")
            }
            None => refuse!("{paths} has several modules. Give --name one of: {}", self.list()),
        }
    }

    /// The error for a name that is not here. A macro may hide a module, so a tool is asked first.
    pub fn lack_of(&self, name: &str, paths: &str) -> Option<Error> {
        (!self.modules.is_empty() && !self.has(name)).then(|| {
            let known = self.list();
            Error::Input(format!("{paths} has no module `{name}`. Give --name one of: {known}"))
        })
    }

    /// For advice only, since a macro may hide some.
    pub fn parameters_of(&self, name: &str) -> &[&'a str] {
        let module = self.modules.iter().find(|module| module.name == name);
        module.map_or(&[], |module| &module.parameters)
    }

    fn has(&self, name: &str) -> bool {
        self.modules.iter().any(|module| module.name == name)
    }

    fn names(&self, keep: &dyn Fn(&Declared) -> bool) -> Vec<&'a str> {
        let mut seen = BTreeSet::new();
        let kept = self.modules.iter().filter(|module| keep(module));
        kept.map(|module| module.name).filter(|name| seen.insert(*name)).collect()
    }

    fn list(&self) -> String {
        self.names(&|_| true).join(", ")
    }
}

/// The names in the declaration that `tokens` start with, as in `int A = 1, B = f(A);`.
fn parameter_names<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    use Token::{Mark, Word};
    let (mut names, mut depth) = (Vec::new(), 0);
    for three in tokens.windows(3) {
        match three {
            [Mark('(' | '[' | '{'), ..] => depth += 1,
            [Mark(')' | ']' | '}'), ..] if depth > 0 => depth -= 1,
            [Mark(')' | ';') | Word("parameter" | "localparam"), ..] => break,
            [Word(name), Mark('='), next] if depth == 0 && *next != Mark('=') => names.push(*name),
            _ => {}
        }
    }
    names
}
