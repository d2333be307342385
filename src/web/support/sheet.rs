//! The small tables that go with a log: updates, bookings and profiles.

use std::path::Path;

use crate::common::error::{Result, refuse};
use crate::common::input::fields::could_be_grouped;
use crate::common::input::{Delimiter, Header, Input, Line, quote};

/// How far down a header is looked for, past titles.
const MAX_HEADER_DEPTH: usize = 64;

/// What a table holds. Without a header, its columns are in this order.
pub(crate) struct Sheet<const N: usize> {
    /// The names by which a header may call each column, the usual one first.
    pub columns: [&'static [&'static str]; N],
    /// How many columns, from the first, every table has.
    pub required: usize,
}

struct Layout<const N: usize> {
    header: Option<Header>,
    /// `None` for white space.
    delimiter: Option<Delimiter>,
    positions: [Option<usize>; N],
}

/// Whether the line is blank, a comment, a Markdown fence or Excel's `sep=` line.
pub(crate) fn is_filler(text: &[u8]) -> bool {
    let line = Line { number: 0, text };
    line.is_blank_or_comment() || text.starts_with(b"```") || text.starts_with(b"sep=")
}

/// The delimiter of `text`, or `None` if it has only white space between its fields.
pub(crate) fn delimiter_of(text: &[u8]) -> Option<Delimiter> {
    Some(Delimiter::of(text)).filter(|delimiter| delimiter.fields(text).count() > 1)
}

/// The fields of `text`, without quotes, and without the empty ones at its end.
pub(crate) fn fields(text: &[u8], delimiter: Option<Delimiter>) -> Vec<String> {
    let decode = |field: &[u8]| String::from_utf8_lossy(field).replace("\"\"", "\"");
    let mut fields: Vec<String> = match delimiter {
        Some(delimiter) => delimiter.fields(text).map(decode).collect(),
        None => Delimiter::BLANKS.fields(text).map(decode).collect(),
    };
    while fields.pop_if(|last| last.is_empty()).is_some() {}
    fields
}

impl<const N: usize> Sheet<N> {
    fn layout_of_header(&self, line: &Line<'_>) -> Option<Layout<N>> {
        let delimiter = delimiter_of(line.text);
        let header = Header { names: fields(line.text, delimiter), ..Header::of(line) };
        let positions = self.columns.map(|names| header.column(names));
        let is_header = positions[..self.required].iter().all(Option::is_some);
        is_header.then_some(Layout { header: Some(header), delimiter, positions })
    }

    fn layout(&self, sample: &[Line<'_>]) -> Layout<N> {
        let mut lines = sample.iter().filter(|line| !is_filler(line.text));
        let headed = lines.clone().take(MAX_HEADER_DEPTH).find_map(|it| self.layout_of_header(it));
        headed.unwrap_or_else(|| Layout {
            header: None,
            delimiter: lines.next().and_then(|first| delimiter_of(first.text)),
            positions: std::array::from_fn(Some),
        })
    }

    /// Calls `visit` with each row's line number and cells, which are empty where it has none.
    /// `visit` refuses a row by saying why.
    pub fn read(
        &self,
        path: &Path,
        mut visit: impl FnMut(u64, [&str; N]) -> Result<(), String>,
    ) -> Result<()> {
        let lines = Input::open(path)?.into_lines()?;
        let origin = lines.origin().clone();
        let Layout { header, delimiter, positions } = self.layout(&lines.sample()?);
        let width = header.as_ref().map_or(N, |header| header.names.len());
        let expected = format!("The columns are {}", self.columns.map(|names| names[0]).join(","));
        if let Some(header) = header.as_ref().filter(|_| positions.contains(&None))
            && let Some(odd) = (0..width).find(|&at| !positions.contains(&Some(at)))
        {
            let (line, name) = (header.line_number, quote(header.names[odd].as_bytes()));
            refuse!("{}, line {line}: there is no column `{name}`. {expected}", origin.name);
        }
        lines.for_each(|line| {
            if is_filler(line.text) {
                return Ok(());
            }
            let fields = fields(line.text, delimiter);
            if header.as_ref().is_some_and(|it| line.number <= it.line_number || fields == it.names)
            {
                return Ok(());
            }
            let cells = positions.map(|at| at.and_then(|at| fields.get(at)).map_or("", |it| it));
            let outcome = match cells[..self.required].iter().position(|cell| cell.is_empty()) {
                Some(empty) => Err(format!("it has no {}. {expected}", self.columns[empty][0])),
                None if fields.len() > width => {
                    Err(format!("it has too many fields. {expected}; quote text that has a comma"))
                }
                None if delimiter == Some(Delimiter(b','))
                    && cells.iter().any(|it| could_be_grouped(it.as_bytes())) =>
                {
                    Err("a number's comma could mark thousands or decimals. Write it without"
                        .into())
                }
                None => visit(line.number, cells),
            };
            outcome.map_err(|why| origin.bad_line(line, why))
        })
    }
}

/// A whole number, also as a spreadsheet writes it: `12.0`.
pub(crate) fn whole_number(text: &str) -> Option<u64> {
    [".0", ".00", ",0", ",00"]
        .iter()
        .find_map(|end| text.strip_suffix(end))
        .unwrap_or(text)
        .parse()
        .ok()
}
