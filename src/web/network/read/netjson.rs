//! NetJSON's NetworkGraph, and NetworkX's node-link JSON, which has the same shape.

use serde::Deserialize;

use super::draft::{Draft, Fault, Mention};

#[derive(Deserialize)]
#[serde(untagged, expecting = "an id is text or a whole number")]
enum Id {
    Text(String),
    Number(i64),
}

#[derive(Deserialize)]
struct Node {
    id: Id,
    label: Option<String>,
}

#[derive(Deserialize)]
struct Link {
    source: Id,
    target: Id,
}

#[derive(Deserialize)]
struct Graph {
    nodes: Vec<Node>,
    #[serde(alias = "edges")]
    links: Vec<Link>,
}

fn mention(id: Id) -> Mention {
    let id = match id {
        Id::Text(text) => text,
        Id::Number(number) => number.to_string(),
    };
    Mention { id, at: None }
}

pub(super) fn parse(text: &str) -> Result<Draft, Fault> {
    let graph: Graph = serde_json::from_str(text).map_err(|cause| {
        let earlier_lines = text.split_inclusive('\n').take(cause.line().saturating_sub(1));
        let why = format!("{cause}. Give one NetworkGraph, with `nodes` and `links`");
        Fault::new(earlier_lines.map(str::len).sum(), why)
    })?;
    Ok(Draft {
        nodes: graph.nodes.into_iter().map(|node| (mention(node.id), node.label)).collect(),
        edges: graph.links.into_iter().map(|it| [it.source, it.target].map(mention)).collect(),
    })
}
