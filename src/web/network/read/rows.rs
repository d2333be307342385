//! Splits a plain topology into rows of fields.

use rustc_hash::FxHashSet;

use super::draft::{Fault, Mention};
use crate::common::input::{Delimiter, quote};
use crate::web::support::sheet::{delimiter_of, fields, is_filler};

const ARROWS: [&str; 5] = ["--", "->", "<->", "-", ":"];
/// The rows that decide the delimiter.
const ROWS_JUDGED: usize = 4096;

pub(super) struct Row<'a> {
    at: usize,
    pub text: &'a str,
    pub fields: Vec<String>,
    /// A blank line or a comment lies above it.
    pub follows_gap: bool,
}

impl Row<'_> {
    /// A field that the row lacks is empty.
    pub fn get(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", String::as_str)
    }

    pub fn mention(&self, id: impl ToString) -> Mention {
        Mention { id: id.to_string(), at: Some(self.at) }
    }

    /// `why` follows the row's text.
    pub fn fault(&self, why: &str) -> Fault {
        Fault::new(self.at, format!("`{}` {why}", quote(self.text.as_bytes())))
    }
}

/// The lines that have content, with no fields yet.
pub(super) fn lines(text: &str) -> Vec<Row<'_>> {
    let (mut rows, mut at, mut follows_gap) = (Vec::new(), 0, false);
    for line in text.split('\n') {
        let is_gap = is_filler(line.as_bytes()) || line.starts_with('%');
        rows.extend((!is_gap).then(|| Row {
            at,
            text: line.trim(),
            fields: Vec::new(),
            follows_gap,
        }));
        (at, follows_gap) = (at + line.len() + 1, is_gap);
    }
    rows
}

/// The fields, without an arrow, a trailing comment, NetworkX's `{attributes}` or Python's brackets.
fn split(line: &str, mark: Option<Delimiter>) -> Vec<String> {
    let is_unquoted = |&at: &usize| line[..at].matches('"').count().is_multiple_of(2);
    let before = |start| line.find(start).filter(is_unquoted);
    let end = [" {", "\t{", ",{", " # ", "\t# "].into_iter().filter_map(before).min();
    let mut text = line[..end.unwrap_or(line.len())].trim().trim_end_matches(';');
    let inside = text.trim_start_matches(['[', '(']).trim_end_matches([']', ')', ',']);
    if text.starts_with(['[', '(']) && !inside.contains([']', ')']) {
        text = inside;
    }
    let mark = mark.filter(|mark| mark.fields(text.as_bytes()).nth(1).is_some());
    let mut fields = fields(text.as_bytes(), mark);
    if fields.len() > 2 && ARROWS.contains(&fields[1].as_str()) {
        fields.remove(1);
    }
    fields
}

pub(super) fn names<'a>(rows: &'a [Row], columns: &[usize]) -> FxHashSet<&'a str> {
    let cells = rows.iter().flat_map(|row| columns.iter().map(|&column| row.get(column)));
    cells.filter(|cell| !cell.is_empty()).collect()
}

pub(super) fn is_number(field: &str) -> bool {
    field.replace(',', ".").parse::<f64>().is_ok()
}

/// Names may have commas or spaces. Under the right delimiter, some stand in both first columns.
pub(super) fn split_all(rows: &mut Vec<Row>) {
    let judged = rows.len().min(ROWS_JUDGED);
    // Rocketfuel writes `, ` in a name as `,+`.
    let mark_of = |row: &Row| match row.text.replace(",+", "").replace(",\t", ",") {
        text if text.contains('\t') => Some(Delimiter(b'\t')),
        text => delimiter_of(text.as_bytes()),
    };
    let marks: Vec<Delimiter> = rows[..judged].iter().filter_map(mark_of).collect();
    let uses = |mark: &Delimiter| marks.iter().filter(|&other| other == mark).count();
    let mark = marks.iter().copied().step_by(marks.len() / 16 + 1).max_by_key(uses);
    // In a star no name recurs, but each of two words may have its own comma.
    let has_comma_within = |word: &str| word.trim_matches(',').contains(',');
    let are_in_names = rows[..judged]
        .iter()
        .all(|row| row.text.split(' ').take(2).filter(|it| has_comma_within(it)).count() == 2);
    let mut names_recur = |mark| {
        let sample = &mut rows[..judged];
        sample.iter_mut().for_each(|row| row.fields = split(row.text, mark));
        !names(sample, &[0]).is_disjoint(&names(sample, &[1]))
    };
    let is_usual = mark.is_some_and(|mark| 2 * uses(&mark) >= judged);
    let mark =
        mark.filter(|_| is_usual && names_recur(mark) || !(are_in_names || names_recur(None)));
    rows.iter_mut().for_each(|row| row.fields = split(row.text, mark));
    // Two counts may have a line each.
    let lone = rows.iter().filter(|row| row.fields.len() == 1).count();
    if lone == 2 && rows[..2].iter().all(|row| row.text.parse::<usize>().is_ok()) {
        let links = rows.remove(1).fields;
        rows[0].fields.extend(links);
    }
}

/// Splits rows such as `a: b, c`, if all are such.
pub(super) fn split_at_colons(rows: &mut [Row]) -> bool {
    fn parts<'a>(row: &Row<'a>) -> Option<(&'a str, &'a str)> {
        row.text.split_once(": ").or(row.text.strip_suffix(':').map(|node| (node, "")))
    }
    let all_have_one = rows.iter().all(|row| parts(row).is_some_and(|it| !it.0.contains('{')));
    let mark = rows.iter().any(|row| row.text.contains(',')).then_some(Delimiter::COMMA);
    for row in rows.iter_mut().filter(|_| all_have_one) {
        let (node, rest) = parts(row).unwrap_or_default();
        let rest = rest.trim_matches([' ', ',', '[', ']']).as_bytes();
        row.fields = [vec![node.trim().trim_matches('"').to_owned()], fields(rest, mark)].concat();
    }
    all_have_one && !rows.is_empty()
}
