//! Reads a topology: GML, GraphML, NetJSON or one edge a line.

mod draft;
mod edge_list;
mod gml;
mod graphml;
mod netjson;

use std::path::Path;

use super::topology::Topology;
use crate::common::error::{Error, Result};
use crate::common::input::{Line, read_text};
use crate::web::support::sheet::is_filler;
use draft::{Draft, Fault};

const MAX_MEBIBYTES: usize = 64;

/// The topology, and a sentence on what was found.
pub(crate) fn read_topology(path: &Path) -> Result<(Topology, String)> {
    parse_topology(&path.display().to_string(), &read_text(path, "a topology", MAX_MEBIBYTES)?)
}

/// `text` without the comments and Markdown fences around it. Its lines keep their numbers.
fn unwrapped(text: &str) -> String {
    let has_content = |line: &&str| !is_filler(&Line { number: 0, text: line.as_bytes() });
    let mut lines: Vec<&str> = text.split('\n').collect();
    lines.iter_mut().take_while(|line| !has_content(line)).for_each(|line| *line = "");
    while lines.pop_if(|last| !has_content(last)).is_some() {}
    lines.join("\n")
}

pub(super) fn parse_topology(name: &str, text: &str) -> Result<(Topology, String)> {
    let text = &unwrapped(text);
    type Parser = fn(&str) -> Result<Draft, Fault>;
    let (format, parse): (&str, Parser) = match text.trim_start().chars().next() {
        Some('{') => ("NetJSON", netjson::parse),
        Some('<') if text.contains("<graph") || text.contains("<?xml") => {
            ("GraphML", graphml::parse)
        }
        _ if gml::matches(text) => ("GML", gml::parse),
        _ => ("an edge list", edge_list::parse),
    };
    let topology = parse(text).and_then(|draft| draft.finish(text)).map_err(|fault| {
        Error::Input(format!("{name}, line {} (read as {format}): {}", fault.line(text), fault.why))
    })?;
    let (nodes, links) = (topology.len(), topology.link_count());
    Ok((topology, format!("Read {name} as {format}. Nodes: {nodes}. Links: {links}.")))
}

#[cfg(test)]
mod tests;
