//! A line that names the columns.

use super::delimiter::Delimiter;
use super::line::Line;

#[derive(Debug, Clone)]
pub(crate) struct Header {
    /// Lines up to and including this one are not data.
    pub line_number: u64,
    pub delimiter: Delimiter,
    /// As the file spells them.
    pub names: Vec<String>,
}

impl Header {
    /// How far down a header is looked for, past titles, in lines that are not blank.
    pub(super) const MAX_DEPTH: usize = 64;

    /// The first line of `sample` that has a column with one of the `wanted` names.
    pub fn find(sample: &[Line<'_>], wanted: &[&str]) -> Option<Self> {
        let lines = sample.iter().filter(|line| !line.is_blank_or_comment());
        lines.take(Self::MAX_DEPTH).map(Self::of).find(|header| header.column(wanted).is_some())
    }

    pub fn of(line: &Line<'_>) -> Self {
        Self::split(line, Delimiter::of(line.text))
    }

    pub fn split(line: &Line<'_>, delimiter: Delimiter) -> Self {
        let names =
            delimiter.fields(line.text).map(|name| String::from_utf8_lossy(name).into_owned());
        Self { line_number: line.number, delimiter, names: names.collect() }
    }

    /// The index of the earliest of the `wanted` names that is here.
    pub fn column(&self, wanted: &[&str]) -> Option<usize> {
        column_named(&self.names, wanted)
    }
}

/// Case, spaces and punctuation do not count.
pub(crate) fn is_same_name(one: &str, other: &str) -> bool {
    fn plain(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
    }
    plain(one).eq(plain(other))
}

/// Of several names that are the same, the one that is spelled as wanted is taken.
pub(super) fn column_named(names: &[String], wanted: &[&str]) -> Option<usize> {
    wanted.iter().find_map(|wanted| {
        let exact = names.iter().position(|name| name == wanted);
        exact.or_else(|| names.iter().position(|name| is_same_name(name, wanted)))
    })
}
