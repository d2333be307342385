//! Expands macros and conditionals, as a tool with some macros of its own does. Lines keep their numbers.

use std::collections::HashMap;

use super::code::line_ends;
use crate::check::rtl::scan::{Scanner, Token, is_word_part};
use crate::common::error::{Result, refuse};

const MAX_DEPTH: usize = 64;
const MAX_EXPANDED_BYTES: usize = 64 << 20;

#[derive(Clone, Default)]
struct Macro {
    /// The name and the default of each argument.
    formals: Option<Vec<(String, String)>>,
    body: String,
}

/// An open `ifdef.
struct Conditional {
    is_read: bool,
    /// Whether a later branch can be.
    is_open: bool,
}

#[derive(Default)]
struct Preprocessor {
    macros: HashMap<String, Macro>,
    conditionals: Vec<Conditional>,
    expanded_bytes: usize,
}

/// Other directives, and macros that are not defined, are left for the tool.
pub(super) fn preprocess(text: &str, defined: &[&str]) -> Result<String> {
    let one = Macro { formals: None, body: "1".to_owned() };
    let macros = defined.iter().map(|&name| (name.to_owned(), one.clone())).collect();
    let mut preprocessor = Preprocessor { macros, ..Preprocessor::default() };
    let expanded = preprocessor.expand(text, 0)?;
    if !preprocessor.conditionals.is_empty() {
        refuse!("an `ifdef in the Verilog is never closed. Add its `endif");
    }
    Ok(expanded)
}

impl Preprocessor {
    fn is_reading(&self) -> bool {
        self.conditionals.last().is_none_or(|inner| inner.is_read)
    }

    fn expand(&mut self, text: &str, depth: usize) -> Result<String> {
        let (mut scanner, mut copied, mut out) = (Scanner::new(text), 0, String::new());
        while let Some((token, place)) = scanner.next() {
            let Token::Directive(directive) = token else { continue };
            let before = &text[copied..place.start];
            out += &if self.is_reading() { before.to_owned() } else { line_ends(before) };
            copied = place.start;
            if let Some(replacement) = self.obey(directive, &mut scanner, depth)? {
                copied = text.len() - scanner.rest().len();
                out += &replacement;
                out += &line_ends(&text[place.start..copied]);
            }
        }
        Ok(out
            + &if self.is_reading() { text[copied..].into() } else { line_ends(&text[copied..]) })
    }

    /// What takes the place of `directive` and its operands, on one line. `None` leaves them.
    fn obey(
        &mut self,
        directive: &str,
        text: &mut Scanner,
        depth: usize,
    ) -> Result<Option<String>> {
        let mut name = || match text.next() {
            Some((Token::Word(name), _)) => Ok(name),
            _ => refuse!("a `{directive} in the Verilog is not followed by a name. Give it one"),
        };
        match directive {
            "ifdef" | "ifndef" => {
                let is_defined = self.macros.contains_key(name()?);
                self.conditionals.push(Conditional { is_read: false, is_open: self.is_reading() });
                self.branch(is_defined == (directive == "ifdef"));
            }
            "elsif" | "else" | "endif" if self.conditionals.is_empty() => return Ok(None),
            "elsif" => self.branch(self.macros.contains_key(name()?)),
            "else" => self.branch(true),
            "endif" => drop(self.conditionals.pop()),
            "define" if self.is_reading() => {
                let name = name()?.to_owned();
                self.macros.insert(name, Macro::parse(&take_body(text)));
            }
            "define" => drop(take_body(text)),
            _ if !self.is_reading() => {}
            "undef" => drop(self.macros.remove(name()?)),
            "undefineall" => self.macros.clear(),
            // These are only ever printed.
            "__FILE__" => return Ok(Some("\"\"".to_owned())),
            "__LINE__" => return Ok(Some("0".to_owned())),
            _ => return self.call(directive, text, depth),
        }
        Ok(Some(" ".to_owned()))
    }

    fn branch(&mut self, condition: bool) {
        if let Some(inner) = self.conditionals.last_mut() {
            inner.is_read = inner.is_open && condition;
            inner.is_open &= !condition;
        }
    }

    fn call(&mut self, name: &str, text: &mut Scanner, depth: usize) -> Result<Option<String>> {
        let Some(Macro { formals, body }) = self.macros.get(name) else { return Ok(None) };
        let mut values = HashMap::new();
        if let Some(formals) = formals {
            let Some(given) = take_arguments(text) else { return Ok(None) };
            let mut given = given.into_iter();
            for (formal, default) in formals {
                let value = given.next().filter(|value| !value.is_empty());
                values.insert(formal.as_str(), value.unwrap_or_else(|| default.clone()));
            }
        }
        let body = substitute(body, &values);
        self.expanded_bytes += body.len() + 1;
        if depth > MAX_DEPTH || self.expanded_bytes > MAX_EXPANDED_BYTES {
            refuse!("the macro `{name} expands without end. See whether it uses itself");
        }
        Ok(Some(self.expand(&body, depth + 1)?.replace('\n', " ")))
    }
}

impl Macro {
    /// From what follows the name.
    fn parse(definition: &str) -> Self {
        let mut scanner = Scanner::new(definition);
        let formals = definition.starts_with('(').then(|| take_arguments(&mut scanner)).flatten();
        let split = |formal: String| {
            let (name, default) = formal.split_once('=').unwrap_or((&formal, ""));
            (name.trim().to_owned(), default.trim().to_owned())
        };
        let formals = formals.map(|formals| formals.into_iter().map(split).collect());
        Self { formals, body: trimmed(scanner.rest()) }
    }
}

/// An escaped name keeps the blank that ends it.
fn trimmed(text: &str) -> String {
    let is_escaped = text.split_whitespace().last().is_some_and(|word| word.contains('\\'));
    format!("{}{}", text.trim(), if is_escaped { " " } else { "" })
}

/// The length of the string that `text` starts with.
fn string_length(text: &str) -> usize {
    Scanner::new(text).next().map_or(0, |(_, place)| place.end)
}

/// The rest of a `define, with its continued lines and without its comments.
fn take_body(scanner: &mut Scanner) -> String {
    let (mut rest, mut body) = (scanner.rest(), String::new());
    while let Some(first) = rest.chars().next().filter(|&first| first != '\n') {
        let line = || rest.lines().next().unwrap_or_default();
        let (length, kept) = match first {
            '\\' if line().trim_end() == "\\" => (rest.find('\n').map_or(1, |at| at + 1), "\n"),
            '/' if rest.starts_with("//") => (line().trim_end().trim_end_matches('\\').len(), " "),
            '/' if rest.starts_with("/*") => (rest.find("*/").map_or(rest.len(), |at| at + 2), " "),
            '"' if !body.ends_with('`') => (string_length(rest), &rest[..string_length(rest)]),
            _ => (first.len_utf8(), &rest[..first.len_utf8()]),
        };
        body += kept;
        rest = &rest[length..];
    }
    scanner.skip_bytes(scanner.rest().len() - rest.len());
    body
}

/// The texts between the commas of the brackets that come next.
fn take_arguments(scanner: &mut Scanner) -> Option<Vec<String>> {
    let (Token::Mark('('), _) = scanner.next()? else { return None };
    let (mut arguments, mut argument, mut depth) = (Vec::new(), String::new(), 0);
    loop {
        let rest = scanner.rest();
        let (token, place) = scanner.next()?;
        let end = rest.len() - scanner.rest().len();
        match token {
            Token::Mark(mark @ (',' | ')')) if depth == 0 => {
                arguments.push(trimmed(&std::mem::take(&mut argument)));
                if mark == ')' {
                    return Some(arguments);
                }
                continue;
            }
            Token::Mark('(' | '[' | '{') => depth += 1,
            Token::Mark(')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        argument += if end > place.len() { " " } else { "" };
        argument += &rest[end - place.len()..end];
    }
}

fn substitute(body: &str, values: &HashMap<&str, String>) -> String {
    const OPERATORS: [(&str, &str); 3] = [("``", ""), ("`\\`\"", "\\\""), ("`\"", "\"")];
    let (mut rest, mut out) = (body, String::new());
    while let Some(first) = rest.chars().next() {
        if let Some((operator, meaning)) = OPERATORS.iter().find(|(it, _)| rest.starts_with(it)) {
            out += meaning;
            rest = &rest[operator.len()..];
            continue;
        }
        let length = match first {
            '"' => string_length(rest),
            _ if is_word_part(first) => rest.find(|c| !is_word_part(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        out += values.get(&rest[..length]).map_or(&rest[..length], String::as_str);
        rest = &rest[length..];
    }
    out
}
