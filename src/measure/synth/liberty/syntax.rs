//! Liberty's syntax: nested groups of attributes. Of a table, only its size is kept.

use std::ops::Range;

const MAX_DEPTH: usize = 32;

/// `kind (arguments) { ... }`
#[derive(Debug, Default)]
pub(super) struct Group<'a> {
    pub kind: &'a str,
    pub arguments: Vec<&'a str>,
    attributes: Vec<(&'a str, &'a str)>,
    groups: Vec<Group<'a>>,
    /// The number of points along the shorter side of its `values`, if it is a table.
    pub table_points: Option<usize>,
    /// Where it stands in the text.
    pub span: Range<usize>,
}

impl<'a> Group<'a> {
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(found, _)| *found == name).map(|(_, value)| *value)
    }

    pub fn children(&self, kind: &'static str) -> impl Iterator<Item = &Group<'a>> {
        self.groups.iter().filter(move |group| group.kind == kind)
    }
}

/// The file's one `library` group, or what is wrong and on which line.
pub(super) fn parse(text: &str) -> Result<Group<'_>, String> {
    let mut parser = Parser { text, at: 0 };
    let mut file = Group::default();
    parser.skip_blanks()?;
    if !parser.rest().starts_with("library") {
        return Err(parser.fault("`library (NAME) {`"));
    }
    parser.statement(&mut file, 0)?;
    if !parser.rest().is_empty() {
        return Err(parser.fault("the end of the file"));
    }
    file.groups.pop().ok_or_else(|| parser.fault("`{`"))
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
            let rest = self.rest().trim_start_matches(|c: char| c.is_whitespace() || c == '\\');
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
    fn value(&mut self, ends: &[char], expected: &str) -> Result<&'a str, String> {
        let rest = self.rest();
        let (value, length) = match rest.strip_prefix('"') {
            Some(quoted) => {
                let end = quoted.find('"').ok_or_else(|| self.fault("a closed string"))?;
                (&quoted[..end], end + 2)
            }
            None => {
                let bare = &rest[..rest.find(ends).unwrap_or(rest.len())];
                let bare = &bare[..bare.find("/*").unwrap_or(bare.len())];
                (bare.trim_end(), bare.len())
            }
        };
        if length == 0 {
            return Err(self.fault(expected));
        }
        self.at += length;
        self.skip_blanks()?;
        Ok(value)
    }

    fn statement(&mut self, parent: &mut Group<'a>, depth: usize) -> Result<(), String> {
        let start = self.at;
        let kind = self.value(&[':', '(', ')', '{', '}', ';', ' ', '\t', '\n'], "a name or `}`")?;
        if self.take(':')? {
            parent.attributes.push((kind, self.value(&[';', '\n', '}'], "a value")?));
        } else if self.take('(')? {
            let mut group = Group { kind, ..Group::default() };
            while !self.take(')')? {
                group.arguments.push(self.value(&[',', ')', ';', '{', '}', '\n'], "`)`")?);
                self.take(',')?;
            }
            if self.take('{')? {
                if depth == MAX_DEPTH {
                    return Err(self.fault(&format!("at most {MAX_DEPTH} nested groups")));
                }
                while !self.take('}')? {
                    self.statement(&mut group, depth + 1)?;
                }
                self.take(';')?;
                group.span = start..self.at;
                parent.groups.push(group);
            } else if let ("values", Some(row)) = (kind, group.arguments.first()) {
                parent.table_points = Some(row.split(',').count().min(group.arguments.len()));
            }
        } else {
            return Err(self.fault("`:` or `(`"));
        }
        self.take(';').map(drop)
    }
}
