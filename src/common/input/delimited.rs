//! CSV and its kin, one record to a line, so that errors keep their line numbers.

use super::line::Line;

/// What separates the fields of a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Delimiter(pub u8);

impl Delimiter {
    /// Whichever of comma, semicolon, tab and bar splits `text` most; a comma if none does.
    pub fn of(text: &[u8]) -> Self {
        let widest = b"|\t;,".map(Self).into_iter().max_by_key(|mark| mark.fields(text).count());
        widest.unwrap_or(Self(b','))
    }

    /// The fields of `text`, without the spaces and quotes around them. A doubled quote stays doubled.
    pub fn fields(self, text: &[u8]) -> impl Iterator<Item = &[u8]> {
        let mut quoted = false;
        let ends_field = move |&byte: &u8| {
            quoted ^= byte == b'"';
            byte == self.0 && !quoted
        };
        text.split(ends_field).map(|field| match field.trim_ascii() {
            [b'"', inside @ .., b'"'] => inside.trim_ascii(),
            bare => bare,
        })
    }
}

/// A line that names the columns.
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
    const MAX_DEPTH: usize = 64;

    /// The first line of `sample` that has a column with one of the `wanted` names.
    pub fn find(sample: &[Line<'_>], wanted: &[&str]) -> Option<Self> {
        let lines = sample.iter().filter(|line| !line.is_blank_or_comment());
        lines.take(Self::MAX_DEPTH).map(Self::of).find(|header| header.column(wanted).is_some())
    }

    pub fn of(line: &Line<'_>) -> Self {
        let delimiter = Delimiter::of(line.text);
        let names =
            delimiter.fields(line.text).map(|name| String::from_utf8_lossy(name).into_owned());
        Self { line_number: line.number, delimiter, names: names.collect() }
    }

    /// The index of the earliest of the `wanted` names that is here. Case, spaces and `_` do not count.
    pub fn column(&self, wanted: &[&str]) -> Option<usize> {
        let plain = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        wanted
            .iter()
            .find_map(|wanted| self.names.iter().position(|name| plain(name) == plain(wanted)))
    }
}
