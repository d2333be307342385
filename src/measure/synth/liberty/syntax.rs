//! Liberty's syntax: nested groups of attributes, read leniently and written strictly.

use std::fmt::{self, Display};

const MAX_DEPTH: usize = 32;

/// Groups and attributes that start like this model leakage, noise or waveforms. They are most of a
/// modern library, and no figure here depends on them.
const IGNORED: [&str; 10] = [
    "leakage_power",
    "dynamic_current",
    "intrinsic_parasitic",
    "output_current_",
    "receiver_capacitance",
    "ccsn_",
    "ecsm_",
    "ocv_",
    "driver_waveform",
    "normalized_driver_waveform",
];

/// Only `--power` reads these, so the tools are spared them.
const UNWRITTEN: [&str; 2] = ["internal_power", "power_lut_template"];

/// A value, and whether the file had it in quotes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    quoted: bool,
}

#[derive(Debug, PartialEq)]
enum Form {
    /// `kind : value;`
    Simple,
    /// `kind (arguments);`
    Complex,
    /// `kind (arguments) { ... }`
    Group,
}

#[derive(Debug, PartialEq)]
pub(super) struct Statement<'a> {
    pub kind: &'a str,
    pub words: Vec<Word<'a>>,
    pub body: Vec<Statement<'a>>,
    form: Form,
}

impl<'a> Statement<'a> {
    /// A group's name, or an attribute's value.
    pub fn first(&self) -> &'a str {
        self.words.first().map_or("", |word| word.text)
    }

    pub fn is_simple(&self) -> bool {
        self.form == Form::Simple
    }

    pub fn children(&self, kind: &str) -> impl Iterator<Item = &Self> {
        self.body.iter().filter(move |child| child.kind == kind)
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.children(name).next().map(Self::first)
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        let number = self.attribute(name)?.trim().parse().ok();
        number.filter(|number: &f64| number.is_finite() && *number >= 0.0)
    }

    /// Appends this statement to `out`. `rename` may give a group another name.
    pub fn write(&self, out: &mut String, rename: &impl Fn(&Self) -> Option<String>) {
        if UNWRITTEN.contains(&self.kind) {
            return;
        }
        let words: Vec<String> = self.words.iter().map(Word::to_string).collect();
        let (kind, words) = (self.kind, words.join(", "));
        match self.form {
            Form::Simple => *out += &format!("{kind} : {words};\n"),
            Form::Complex => *out += &format!("{kind} ({words});\n"),
            Form::Group => {
                let name = rename(self).map_or(words, |name| format!("\"{name}\""));
                *out += &format!("{kind} ({name}) {{\n");
                self.body.iter().for_each(|child| child.write(out, rename));
                *out += "}\n";
            }
        }
    }
}

/// Yosys 0.23 stops at an expression without quotes, such as `clear : !RN`.
impl Display for Word<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "_.".contains(c);
        if !self.quoted && (self.text.chars().all(is_plain) || self.text.parse::<f64>().is_ok()) {
            return out.write_str(self.text);
        }
        // No figure depends on escaped quotes or on braces, and ABC takes a quoted brace for a group's.
        let plain = self.text.replace("\\\n", "").replace("\\\"", "").replace(['"', '{', '}'], "");
        write!(out, "\"{}\"", plain.trim_end_matches('\\'))
    }
}

/// The file's `library` groups, or what is wrong and on which line.
pub(super) fn parse(text: &str) -> Result<Vec<Statement<'_>>, String> {
    let mut parser = Parser { text, at: 0 };
    let mut libraries = Vec::new();
    parser.skip_blanks()?;
    while libraries.is_empty() || !parser.rest().is_empty() {
        if !parser.rest().starts_with("library") {
            return Err(parser.fault("`library (NAME) {`"));
        }
        let library = Some(parser.statement(0)?).filter(|found| found.form == Form::Group);
        libraries.push(library.ok_or_else(|| parser.fault("`{`"))?);
    }
    Ok(libraries)
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn fault(&self, expected: &str) -> String {
        let line = self.text[..self.at].matches('\n').count() + 1;
        match self.rest().lines().next() {
            Some(found) => {
                let found = crate::common::input::quote(found.as_bytes());
                format!("line {line}: expected {expected}, but found `{found}`")
            }
            None => format!("line {line}: expected {expected}, but the file ends"),
        }
    }

    fn skip_blanks(&mut self) -> Result<(), String> {
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            self.at = self.text.len() - rest.len();
            if let Some(comment) = rest.strip_prefix("/*") {
                self.at += comment.find("*/").ok_or_else(|| self.fault("a closed comment"))? + 4;
            } else if rest.starts_with("//") {
                self.at += rest.find('\n').unwrap_or(rest.len());
            } else {
                return Ok(());
            }
        }
    }

    /// Passes `sign` and the blanks after it, if it comes next.
    fn take(&mut self, sign: char) -> Result<bool, String> {
        let found = self.rest().starts_with(sign);
        if found {
            self.at += 1;
            self.skip_blanks()?;
        }
        Ok(found)
    }

    /// A quoted string, or else the text before any of `ends`.
    fn word(&mut self, ends: &[char], expected: &str) -> Result<Word<'a>, String> {
        let rest = self.rest();
        let (word, length) = match rest.strip_prefix('"') {
            Some(quoted) => {
                let end = closing_quote(quoted).ok_or_else(|| self.fault("a closed string"))?;
                (Word { text: &quoted[..end], quoted: true }, end + 2)
            }
            None => {
                let bare = &rest[..rest.find(ends).unwrap_or(rest.len())];
                let comment = ["/*", "//"].iter().filter_map(|start| bare.find(start)).min();
                let bare = &bare[..comment.unwrap_or(bare.len())];
                let text = bare.trim_end_matches(is_blank);
                (Word { text, quoted: false }, bare.len())
            }
        };
        if length == 0 {
            return Err(self.fault(expected));
        }
        self.at += length;
        self.skip_blanks()?;
        Ok(word)
    }

    fn statement(&mut self, depth: usize) -> Result<Statement<'a>, String> {
        if self.rest().starts_with("include_file") {
            return Err(self.fault("the included text itself, pasted in"));
        }
        let ends = [':', '(', ')', '{', '}', ';', ' ', '\t', '\n'];
        let kind = self.word(&ends, "a name or `}`")?.text;
        let mut found = Statement { kind, words: Vec::new(), body: Vec::new(), form: Form::Simple };
        if self.take(':')? {
            found.words.push(self.word(&[';', '\n', '}'], "a value")?);
        } else if self.take('(')? {
            while !self.take(')')? {
                found.words.push(self.word(&[',', ')', ';', '{', '}', '\n'], "`)`")?);
                self.take(',')?;
            }
            found.form = if self.take('{')? { Form::Group } else { Form::Complex };
        } else {
            return Err(self.fault("`:` or `(`"));
        }
        if found.form == Form::Group && depth == MAX_DEPTH {
            return Err(self.fault(&format!("at most {MAX_DEPTH} nested groups")));
        }
        while found.form == Form::Group && !self.take('}')? {
            let child = self.statement(depth + 1)?;
            if !IGNORED.iter().any(|start| child.kind.starts_with(start)) {
                found.body.push(child);
            }
        }
        while self.take(';')? {}
        Ok(found)
    }
}

/// `\"` is part of a string, unless the statement ends with it, as after a Windows folder.
fn closing_quote(text: &str) -> Option<usize> {
    text.match_indices('"').map(|(at, _)| at).find(|&at| {
        let backslashes = text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count();
        let ends_statement = || {
            let rest = text[at + 1..].trim_start_matches([' ', ')']).strip_prefix(';');
            rest.is_some_and(|rest| rest.trim_start_matches(' ').starts_with('\n'))
        };
        backslashes % 2 == 0 || ends_statement()
    })
}

/// A backslash continues a line.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\\'
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_may_hold_escaped_quotes() {
        let text = r#"library (a) { comment : "a \"b\"; } \"c\""; folder : "C:\lib\";
            area : 2; }"#;
        let mut strict = String::new();
        parse(text).unwrap()[0].write(&mut strict, &|_| None);
        let body = "comment : \"a b;  c\";\nfolder : \"C:\\lib\";\narea : 2;";
        assert_eq!(strict, format!("library (a) {{\n{body}\n}}\n"));
    }

    #[test]
    fn loose_text_is_written_strictly() {
        let loose = "library(a) { // note\n area : -1e-3 /* um */\n ff(q) { clear : !RN ; };\n\
                     internal_power () { when : A; } values( \\\n \"1, \\\n2\" \\\n ) }";
        let mut strict = String::new();
        parse(loose).unwrap()[0].write(&mut strict, &|_| None);
        assert_eq!(
            strict,
            "library (a) {\narea : -1e-3;\nff (q) {\nclear : \"!RN\";\n}\nvalues (\"1, 2\");\n}\n"
        );
    }
}
