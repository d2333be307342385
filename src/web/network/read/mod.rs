//! Reads a topology: GML, GraphML, NetJSON or one edge a line.

mod draft;
mod edge_list;
mod gml;
mod graphml;
mod netjson;

use std::path::Path;

use super::topology::Topology;
use crate::common::error::{Error, Result};
use crate::common::input::read_text;
use draft::{Draft, Fault};

const MAX_MEBIBYTES: usize = 64;

/// The topology, and a sentence on what was found.
pub(crate) fn read_topology(path: &Path) -> Result<(Topology, String)> {
    parse_topology(&path.display().to_string(), &read_text(path, "a topology", MAX_MEBIBYTES)?)
}

pub(super) fn parse_topology(name: &str, text: &str) -> Result<(Topology, String)> {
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
