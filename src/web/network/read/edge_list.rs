//! One edge a line: two names, and perhaps numbers or attributes, which are not used.

use rustc_hash::FxHashSet;

use super::draft::{Draft, Fault, Mention};
use crate::common::input::{Line, quote};
use crate::web::support::sheet::{delimiter_of, fields, is_filler};

const HEADERS: [[&str; 2]; 6] = [
    ["source", "target"],
    ["source", "destination"],
    ["from", "to"],
    ["src", "dst"],
    ["node1", "node2"],
    ["node_a", "node_b"],
];
const ARROWS: [&str; 4] = ["--", "->", "<->", "-"];

/// The fields of a line, without an arrow, a trailing comment or NetworkX's `{attributes}`.
fn split(line: &str) -> Vec<String> {
    let is_unquoted = |&at: &usize| line[..at].matches('"').count().is_multiple_of(2);
    let before = |mark| line.find(mark).filter(is_unquoted);
    let end = [" {", "\t{", ",{", " # ", "\t# "].into_iter().filter_map(before).min();
    let text = line[..end.unwrap_or(line.len())].trim().trim_end_matches(';').as_bytes();
    let mut fields = fields(text, delimiter_of(text));
    if fields.len() > 2 && ARROWS.contains(&fields[1].as_str()) {
        fields.remove(1);
    }
    fields
}

/// The columns of the two ends, if `fields` is a header.
fn header_columns(fields: &[String]) -> Option<[usize; 2]> {
    let column = |name| fields.iter().position(|field| field.eq_ignore_ascii_case(name));
    HEADERS.iter().find_map(|&[from, to]| Some([column(from)?, column(to)?]))
}

pub(super) fn parse(text: &str) -> Result<Draft, Fault> {
    let mut offset = 0;
    let mut rows = Vec::new();
    for line in text.split('\n') {
        if !is_filler(&Line { number: 0, text: line.as_bytes() }) && !line.starts_with('%') {
            rows.push((offset, line, split(line)));
        }
        offset += line.len() + 1;
    }
    // A title of a few lines may stand above a header.
    let header = rows.iter().take(4).position(|(_, _, fields)| header_columns(fields).is_some());
    let columns = header.and_then(|row| header_columns(&rows[row].2));

    let mut draft = Draft::default();
    let mut seen = FxHashSet::default();
    for (at, line, fields) in &rows[header.unwrap_or(0)..] {
        if header_columns(fields).is_some() {
            continue;
        }
        let is_number = |field: &String| field.replace(',', ".").parse::<f64>().is_ok();
        let rest_is_data = columns.is_some() || fields.iter().skip(2).all(is_number);
        let end = |column: usize| {
            let id = fields.get(column).filter(|id| !id.is_empty() && rest_is_data)?;
            Some(Mention { id: id.clone(), at: Some(*at) })
        };
        let [Some(source), Some(target)] = columns.unwrap_or([0, 1]).map(end) else {
            let line = quote(line.as_bytes());
            let mend = "Write two names, with a comma between them if they have spaces";
            return Err(Fault::new(*at, format!("`{line}` is not an edge. {mend}")));
        };
        for end in [&source, &target] {
            if seen.insert(end.id.clone()) {
                draft.nodes.push((end.clone(), None));
            }
        }
        draft.edges.push([source, target]);
    }
    Ok(draft)
}
