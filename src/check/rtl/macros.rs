//! Follows `define and `ifdef, only to learn which files some tool may include.

use std::collections::HashMap;

use super::scan::{Scanner, Token};

/// Macros that some tools define by themselves, beside those that start with `__`.
const TOOL_MACROS: [&str; 8] = [
    "SYNTHESIS",
    "YOSYS",
    "FORMAL",
    "SYSTEMVERILOG",
    "VERILATOR",
    "VERILATOR_TIMING",
    "verilator",
    "verilator3",
];

/// In this order, `min` is "and" and `max` is "or".
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Truth {
    No,
    DependsOnTool,
    Yes,
}

impl Truth {
    fn not(self) -> Self {
        match self {
            Self::No => Self::Yes,
            Self::DependsOnTool => self,
            Self::Yes => Self::No,
        }
    }
}

/// An open `ifdef.
struct Conditional {
    /// Whether the text at hand is read, given the conditionals around it too.
    read: Truth,
    /// Whether a later branch can be.
    open: Truth,
}

#[derive(Default)]
pub(super) struct Macros {
    defined: HashMap<String, Truth>,
    /// The macros that stand for one string, whatever the tool.
    strings: HashMap<String, String>,
    conditionals: Vec<Conditional>,
}

impl Macros {
    /// Whether no tool reads the text at hand.
    pub fn is_skipping(&self) -> bool {
        self.read() == Truth::No
    }

    pub fn string(&self, name: &str) -> Option<&str> {
        self.strings.get(name).map(String::as_str)
    }

    /// Takes note of `directive`, and takes its operands from `scanner`.
    pub fn follow(&mut self, directive: &str, scanner: &mut Scanner) {
        let mut name = || match scanner.next() {
            Some((Token::Word(name), _)) => name,
            _ => "",
        };
        match directive {
            "ifdef" | "ifndef" => {
                let defined = self.is_defined(name());
                self.conditionals.push(Conditional { read: Truth::No, open: self.read() });
                self.branch(if directive == "ifdef" { defined } else { defined.not() });
            }
            "elsif" => self.branch(self.is_defined(name())),
            "else" => self.branch(Truth::Yes),
            "endif" => drop(self.conditionals.pop()),
            "define" => {
                let name = name();
                let body = scanner.rest_of_line();
                self.change(name, self.is_defined(name).max(self.read()), body);
            }
            "undef" => {
                let name = name();
                self.change(name, self.is_defined(name).min(self.read().not()), "");
            }
            _ => {}
        }
    }

    fn read(&self) -> Truth {
        self.conditionals.last().map_or(Truth::Yes, |inner| inner.read)
    }

    fn is_defined(&self, name: &str) -> Truth {
        // An empty name is an expression, which SystemVerilog 2023 allows.
        let of_tool = name.is_empty() || name.starts_with("__") || TOOL_MACROS.contains(&name);
        let unseen = if of_tool { Truth::DependsOnTool } else { Truth::No };
        self.defined.get(name).copied().unwrap_or(unseen)
    }

    fn branch(&mut self, condition: Truth) {
        if let Some(inner) = self.conditionals.last_mut() {
            inner.read = inner.open.min(condition);
            inner.open = inner.open.min(condition.not());
        }
    }

    fn change(&mut self, name: &str, defined: Truth, body: &str) {
        if self.is_skipping() {
            return;
        }
        self.defined.insert(name.to_owned(), defined);
        match Scanner::new(body).next() {
            Some((Token::Text(text), _)) if self.read() == Truth::Yes => {
                self.strings.insert(name.to_owned(), text.to_owned())
            }
            _ => self.strings.remove(name),
        };
    }
}
