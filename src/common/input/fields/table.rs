//! How the lines of one file split into fields, and what those are called.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::json;
use super::spec::{Source, Spec};
use crate::common::input::delimiter::Delimiter;
use crate::common::input::header::{Header, column_named};
use crate::common::input::line::Line;
use crate::common::input::quote::quote;

/// An object that has more keys is using them as data.
const MAX_JSON_KEYS: usize = 1024;

#[derive(Debug, Clone)]
pub(crate) struct Table {
    /// `None` for JSON lines.
    pub delimiter: Option<Delimiter>,
    /// From the header or the keys, if there are any.
    pub names: Vec<String>,
    /// Lines up to and including this one are not data.
    pub header_line: u64,
    columns_by_key: FxHashMap<String, usize>,
    /// The JSON keys that had several values on one of the first lines.
    lists: FxHashSet<usize>,
}

/// Room for the fields of one line, kept from line to line.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    spans: Vec<Range<usize>>,
    json_values: Vec<u8>,
}

/// The fields of one line.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cells<'a> {
    text: &'a [u8],
    spans: &'a [Range<usize>],
}

impl<'a> Cells<'a> {
    /// A field that the line lacks is empty.
    #[inline]
    pub fn get(self, column: usize) -> &'a [u8] {
        self.spans.get(column).map_or(&[], |span| &self.text[span.clone()])
    }

    /// Where in the line a field ends.
    pub fn end_of(self, column: usize) -> usize {
        self.spans.get(column).map_or(self.text.len(), |span| span.end)
    }

    pub fn len(self) -> usize {
        self.spans.len()
    }

    pub fn iter(self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.len()).map(move |column| self.get(column))
    }
}

impl Table {
    pub fn without_header(delimiter: Delimiter) -> Self {
        Self::with_header(Header { line_number: 0, delimiter, names: Vec::new() })
    }

    pub fn with_header(Header { line_number, delimiter, names }: Header) -> Self {
        let (columns_by_key, lists) = Default::default();
        Self { delimiter: Some(delimiter), names, header_line: line_number, columns_by_key, lists }
    }

    /// The table of the keys in `lines`, if most of them are JSON objects.
    pub(super) fn of_json(lines: &[Line<'_>]) -> Option<Self> {
        let mut table = Self { delimiter: None, ..Self::without_header(Delimiter::COMMA) };
        let content = lines.iter().map(|it| json::bare_object(it.text)).filter(|it| !it.is_empty());
        let opened = content.clone().filter(|text| text.starts_with(b"{"));
        let objects = opened.filter(|text| table.learn_keys(text)).count();
        (objects > 0 && 2 * objects >= content.count()).then_some(table)
    }

    /// Says whether `text` is one JSON object.
    fn learn_keys(&mut self, text: &[u8]) -> bool {
        let mut seen = FxHashSet::default();
        json::each_value(text, &mut |path, _| {
            if self.names.len() < MAX_JSON_KEYS && !self.columns_by_key.contains_key(path) {
                self.columns_by_key.insert(path.to_owned(), self.names.len());
                self.names.push(path.to_owned());
            }
            self.lists.extend(self.columns_by_key.get(path).filter(|&&at| !seen.insert(at)));
        })
    }

    /// Whether a line may have several values in the column, of which a cell is the first.
    pub fn is_list(&self, column: usize) -> bool {
        self.lists.contains(&column)
    }

    pub fn is_json(&self) -> bool {
        self.delimiter.is_none()
    }

    /// The delimiter, if a quoted field may hold a line break.
    pub fn quoted_by(&self) -> Option<Delimiter> {
        self.delimiter.filter(|delimiter| delimiter.is_single())
    }

    /// An error names the cause and the mend.
    #[inline]
    pub fn split<'a>(
        &self,
        text: &'a [u8],
        scratch: &'a mut Scratch,
    ) -> Result<Cells<'a>, &'static str> {
        scratch.spans.clear();
        let Some(delimiter) = self.delimiter else { return self.split_json(text, scratch) };
        let mut spans = delimiter.spans(text);
        for span in spans.by_ref() {
            scratch.spans.push(span);
        }
        if spans.quote_is_open {
            return Err("a quote opens a field and is never closed. Mend it");
        }
        Ok(Cells { text, spans: &scratch.spans })
    }

    fn split_json<'a>(
        &self,
        text: &[u8],
        scratch: &'a mut Scratch,
    ) -> Result<Cells<'a>, &'static str> {
        let Scratch { spans, json_values } = scratch;
        spans.resize(self.names.len(), 0..0);
        json_values.clear();
        let is_object = json::each_value(text, &mut |path, value| {
            if let Some(&column) = self.columns_by_key.get(path)
                && spans[column].is_empty()
            {
                spans[column] = json_values.len()..json_values.len() + value.len();
                json_values.extend(value.as_bytes());
            }
        });
        is_object
            .then_some(Cells { text: json_values, spans })
            .ok_or("it is not one JSON object. Mend it")
    }

    /// Whether the line is the header or lies above it, or is the bracket of a JSON array.
    #[inline]
    pub fn is_frame(&self, line: Line<'_>) -> bool {
        line.number <= self.header_line || self.is_json() && json::bare_object(line.text).is_empty()
    }

    /// Whether `cells` are the header again, as in files that were joined.
    #[inline]
    pub fn repeats_header(&self, cells: Cells<'_>) -> bool {
        self.header_line > 0 && cells.iter().eq(self.names.iter().map(String::as_bytes))
    }

    /// Whether `cells` go on past the columns that the header names.
    #[inline]
    pub fn overflows(&self, cells: Cells<'_>) -> bool {
        let extra = (self.names.len()..cells.len()).map(|column| cells.get(column));
        self.header_line > 0
            && extra.take_while(|cell| !cell.starts_with(b"#")).any(|cell| !cell.is_empty())
    }

    /// The index of the earliest of the `wanted` names that is here.
    pub fn column(&self, wanted: &[&str]) -> Option<usize> {
        column_named(&self.names, wanted)
    }

    /// The columns that `spec` gives to `role`. An error names the cause and the mend.
    pub fn columns(&self, spec: &Spec, role: &str) -> Result<Vec<usize>, String> {
        let find = |source: &Source| match source {
            Source::Position(at) => {
                (self.names.is_empty() || *at < self.names.len()).then_some(*at)
            }
            Source::Name(name) => self.column(&[name]),
        };
        let column = |source: &Source| match find(source) {
            Some(column) => Ok(column),
            _ if self.names.is_empty() => {
                Err(format!("no header names a column `{source}`. Give its position with --fields"))
            }
            _ => {
                let names: Vec<String> =
                    self.names.iter().take(64).map(|it| quote(it.as_bytes())).collect();
                Err(format!("there is no column `{source}`. Choose from: {}", names.join(", ")))
            }
        };
        spec.sources(role).iter().map(column).collect()
    }

    /// How `--fields` would best name a column.
    pub fn source(&self, column: usize) -> Source {
        let reads_back = |name: &&String| {
            format!("a={name}").parse::<Spec>().is_ok_and(|spec| spec.names() == [name.as_str()])
                && self.column(&[name]) == Some(column)
                && quote(name.as_bytes()) == **name
        };
        let name = self.names.get(column).filter(reads_back);
        name.map_or(Source::Position(column), |name| Source::Name(name.clone()))
    }

    /// Some columns, for a message.
    pub fn label(&self, columns: &[usize]) -> String {
        let label = |&column: &usize| match self.names.get(column).filter(|it| !it.is_empty()) {
            Some(name) => format!("`{}`", quote(name.as_bytes())),
            None => format!("field {}", column + 1),
        };
        columns.iter().map(label).collect::<Vec<_>>().join(" + ")
    }
}
