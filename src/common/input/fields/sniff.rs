//! Tells from a file's first lines whether it is JSON, what its delimiter is, and where its header is.

use super::flags::FieldFlags;
use super::number::Radix;
use super::table::Table;
use crate::common::input::delimiter::Delimiter;
use crate::common::input::header::{Header, column_named};
use crate::common::input::line::Line;

/// The names that show a line to be a header.
pub(crate) struct Vocabulary<'a> {
    /// A header has one of these.
    pub keys: Vec<&'a str>,
    /// Those of other columns.
    pub others: Vec<&'a str>,
}

pub(crate) fn sniff(sample: &[Line<'_>], flags: &FieldFlags, vocabulary: &Vocabulary) -> Table {
    let rows: Vec<Line<'_>> = sample.iter().copied().filter(|&line| !flags.skips(line)).collect();
    if let Some(table) = Table::of_json(&rows).filter(|_| flags.delimiter.is_none()) {
        return table;
    }
    let delimiter = flags.delimiter.unwrap_or_else(|| Delimiter::among(&rows));
    let comments = sample.iter().filter(|&&line| flags.skips(line));
    let above = comments.take_while(|it| rows.first().is_some_and(|row| it.number < row.number));
    let mut headers = (0..rows.len().min(Header::MAX_DEPTH))
        .filter_map(|at| known_header(&rows, at, flags, vocabulary))
        .chain(above.filter_map(|&line| commented_header(line, &rows, delimiter, vocabulary)));
    let header = headers.next().or_else(|| unknown_header(&rows, delimiter));
    header.map_or(Table::without_header(delimiter), Table::with_header)
}

/// Any title or comment may have a word such as `address` in it. A header has little else.
fn is_mostly_known(names: &[String], vocabulary: &Vocabulary) -> bool {
    let is_known = |name: &&String| {
        let name = std::slice::from_ref(*name);
        column_named(name, &vocabulary.keys).or(column_named(name, &vocabulary.others)).is_some()
    };
    let known = names.iter().filter(is_known).count();
    known >= 2 && 2 * known >= names.len()
}

fn known_header(
    rows: &[Line<'_>],
    at: usize,
    flags: &FieldFlags,
    vocabulary: &Vocabulary,
) -> Option<Header> {
    let (line, below) = (&rows[at], &rows[at + 1..]);
    let mut header = flags.delimiter.map_or_else(|| Header::of(line), |it| Header::split(line, it));
    if flags.delimiter.is_none()
        && header.names.len() == 1
        && header.column(&vocabulary.keys).is_none()
    {
        // Finding the delimiter of the rows below is slow, and most lines are no header at all.
        let has_key = |mark| Header::split(line, mark).column(&vocabulary.keys).is_some();
        if !has_key(Delimiter::BLANKS) && !has_key(Delimiter(b':')) {
            return None;
        }
        header = Header::split(line, Delimiter::among(below));
        let count = header.delimiter.fields(below.first()?.text).count();
        if count != header.names.len() || !is_mostly_known(&header.names, vocabulary) {
            return None;
        }
    }
    let key = header.column(&vocabulary.keys)?;
    // A row may happen to have a field such as `key`, or have it as a label on every line.
    let is_label = below.first().and_then(|row| header.delimiter.fields(row.text).nth(key))
        == Some(header.names[key].as_bytes());
    let has_numbers = header
        .names
        .iter()
        .any(|name| name.starts_with(|c: char| c.is_ascii_digit()) && name.parse::<f64>().is_ok());
    let is_row = header.names.len() == 1 && at > 0 && !rows[0].text.contains(&b' ')
        || has_numbers && (at > 0 || is_label || header.names[0].parse::<f64>().is_ok());
    (!is_row).then_some(header)
}

fn commented_header(
    line: Line<'_>,
    rows: &[Line<'_>],
    delimiter: Delimiter,
    vocabulary: &Vocabulary,
) -> Option<Header> {
    let text = line.comment()?;
    let text = &text[text.iter().position(|byte| !b"#/ \t".contains(byte))?..];
    let is_label = |word: &[u8]| {
        ["fields", "format", "columns"].iter().any(|it| word.eq_ignore_ascii_case(it.as_bytes()))
    };
    let label = memchr::memchr(b':', text).filter(|&colon| is_label(&text[..colon]));
    let line = Line { text: &text[label.map_or(0, |colon| colon + 1)..], ..line };
    let count = delimiter.fields(rows.first()?.text).count();
    let header = [delimiter, Delimiter::of(line.text), Delimiter::BLANKS]
        .map(|delimiter| Header::split(&line, delimiter))
        .into_iter()
        .find(|header| header.names.len() == count && count > 1)?;
    let is_list = header.delimiter.is_single() && !header.names.iter().any(|it| it.contains(' '));
    let is_row =
        header.names.iter().any(|name| name.starts_with(|c: char| c.is_ascii_digit() || c == '/'));
    (!is_row && (is_list || label.is_some() || is_mostly_known(&header.names, vocabulary)))
        .then_some(Header { delimiter, ..header })
}

/// A line of words alone, above rows that have numbers.
fn unknown_header(rows: &[Line<'_>], delimiter: Delimiter) -> Option<Header> {
    let is_number = |cell: &[u8]| {
        cell.first().is_some_and(|&byte| byte.is_ascii_digit() || byte == b'/')
            || Radix::Hex.parse(cell).is_some() && cell.len() > 3
    };
    let has_number = |line: &Line<'_>| delimiter.fields(line.text).any(is_number);
    let first_row = rows.iter().take(Header::MAX_DEPTH).position(has_number)?;
    let header = Header::split(&rows[first_row.checked_sub(1)?], delimiter);
    let below = &rows[first_row..];
    let is_named = header.names.iter().filter(|name| !name.is_empty()).count() > 1;
    (is_named
        && header.names.len() == delimiter.fields(below[0].text).count()
        && 10 * below.iter().filter(|line| has_number(line)).count() >= 9 * below.len())
    .then_some(header)
}
