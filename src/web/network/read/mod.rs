//! Reads a topology: GML, GraphML, node-link JSON, sections, edges, adjacency lists or a matrix.

mod draft;
mod evidence;
mod gml;
mod graphml;
mod netjson;
mod plain;
mod rows;
mod sections;

use std::path::Path;

use super::topology::Topology;
use crate::common::error::{Error, Result};
use crate::common::input::fields::Advice;
use crate::common::input::{quote, read_names};
use crate::web::support::findings::name_of;
use crate::web::support::sheet::is_filler;
use draft::{Draft, Fault};
use evidence::Doubt;
pub(crate) use plain::Layout;
use plain::Matrix;
use rows::Row;

const MAX_MEBIBYTES: usize = 64;

/// What the text was taken for, and what came of that.
type Reading = (&'static str, Result<Draft, Fault>);

/// The topology, and a sentence on what was found.
pub(crate) fn read_topology(path: &Path, layout: Option<Layout>) -> Result<(Topology, String)> {
    let text = read_names(path, "a topology", MAX_MEBIBYTES)?;
    parse_topology(&quote(path.as_os_str().as_encoded_bytes()), &text, layout)
}

/// `text` without the comments and Markdown fences around it. Its lines keep their numbers.
fn unwrapped(text: &str) -> String {
    let mut lines: Vec<&str> = text.split('\n').collect();
    lines.iter_mut().take_while(|line| is_filler(line.as_bytes())).for_each(|line| *line = "");
    while lines.pop_if(|last| is_filler(last.as_bytes())).is_some() {}
    lines.join("\n")
}

fn in_layout(layout: Layout, rows: &[Row]) -> Reading {
    let below = rows.get(1..).unwrap_or_default();
    match layout {
        Layout::Edges => ("an edge list", plain::edges(rows, [0, 1])),
        Layout::Counted => ("an edge list below its counts", plain::edges(below, [0, 1])),
        Layout::Lists => ("adjacency lists", Ok(plain::lists(rows))),
        Layout::Matrix => {
            let draft = Matrix::find(rows).map(|matrix| matrix.draft());
            let format = "an adjacency matrix, in which nodes without names count from 0";
            (format, draft.ok_or(Fault::new(0, "it is not a square of numbers")))
        }
    }
}

/// What rows without a header are. A count above adjacency lists is taken off.
fn judge(rows: &mut Vec<Row>) -> Result<Layout, Doubt> {
    let skipped = usize::from(evidence::is_counted(rows)?);
    let below = |doubt: Doubt| Doubt {
        row: doubt.row + skipped,
        likelier: doubt.likelier.filter(|_| skipped == 0),
        ..doubt
    };
    if evidence::are_lists(&rows[skipped..]).map_err(below)? {
        rows.drain(..skipped);
        return Ok(Layout::Lists);
    }
    evidence::are_edges(&rows[skipped..]).map_err(below)?;
    Ok([Layout::Edges, Layout::Counted][skipped])
}

fn plain_reading(text: &str, layout: Option<Layout>) -> Reading {
    let mut rows = rows::lines(text);
    if layout.is_none() && sections::matches(&rows) {
        return ("sections of nodes and links", sections::parse(&mut rows));
    }
    if layout.is_none_or(|it| it == Layout::Lists) && rows::split_at_colons(&mut rows) {
        return in_layout(Layout::Lists, &rows);
    }
    rows::split_all(&mut rows);
    let matrix = || evidence::is_matrix(&rows).map(|is_one| is_one.then_some(Layout::Matrix));
    let known = layout.map_or_else(matrix, |layout| Ok(Some(layout)));
    if matches!(known, Ok(None | Some(Layout::Edges)))
        && let Some(columns) = plain::take_header(&mut rows)
    {
        return ("an edge list below its header", plain::edges(&rows, columns));
    }
    match known.and_then(|known| known.map_or_else(|| judge(&mut rows), Ok)) {
        Ok(layout) => in_layout(layout, &rows),
        Err(Doubt { why, row, likelier }) => {
            let works =
                |&it: &Layout| in_layout(it, &rows).1.and_then(|it| it.finish(text)).is_ok();
            let advice = |it| Advice::flags(format!("--layout {}", name_of(it))).after(why);
            ("plain rows", Err(rows[row].fault(&likelier.filter(works).map_or(why.into(), advice))))
        }
    }
}

pub(super) fn parse_topology(
    name: &str,
    text: &str,
    layout: Option<Layout>,
) -> Result<(Topology, String)> {
    let text = &unwrapped(text);
    let (format, draft) = match text.trim_start().chars().next().filter(|_| layout.is_none()) {
        Some('{') => ("node-link JSON", netjson::parse(text)),
        Some('<') if text.contains("<graph") || text.contains("<?xml") => {
            ("GraphML", graphml::parse(text))
        }
        Some(_) if gml::matches(text) => ("GML", gml::parse(text)),
        _ => plain_reading(text, layout),
    };
    let topology = draft.and_then(|draft| draft.finish(text)).map_err(|fault| {
        Error::Input(format!("{name}, line {} (read as {format}): {}", fault.line(text), fault.why))
    })?;
    let (nodes, links) = (topology.len(), topology.link_count());
    Ok((topology, format!("Read {name} as {format}. Nodes: {nodes}. Links: {links}.")))
}

#[cfg(test)]
mod tests;
