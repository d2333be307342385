//! NetJSON's NetworkGraph, and the node-link JSON of NetworkX, topohub and D3, which have its shape.

use serde::Deserialize;
use serde_json::Value;

use super::draft::{Draft, Fault, Mention};

#[derive(Deserialize)]
struct Node {
    id: Option<Value>,
    label: Option<Value>,
    name: Option<Value>,
}

#[derive(Deserialize)]
struct Link {
    #[serde(alias = "from")]
    source: Value,
    #[serde(alias = "to")]
    target: Value,
}

#[derive(Deserialize)]
struct Graph {
    nodes: Vec<Node>,
    #[serde(alias = "edges")]
    links: Vec<Link>,
}

fn mention(id: &Value) -> Mention {
    Mention { id: id.as_str().map_or_else(|| id.to_string(), str::to_owned), at: None }
}

pub(super) fn parse(text: &str) -> Result<Draft, Fault> {
    let graph: Graph = serde_json::from_str(text).map_err(|cause| {
        let earlier_lines = text.split_inclusive('\n').take(cause.line().saturating_sub(1));
        let why = format!("{cause}. Give one NetworkGraph, with `nodes` and `links`");
        Fault::new(earlier_lines.map(str::len).sum(), why)
    })?;
    // Where nodes have no ids, links give their positions or their names.
    let by_position = graph.links.iter().all(|link| link.source.is_number());
    let node = |(position, Node { id, label, name }): (usize, Node)| {
        let id = id.or(name.clone().filter(|_| !by_position)).unwrap_or(position.into());
        (mention(&id), label.or(name).map(|label| mention(&label).id))
    };
    Ok(Draft {
        nodes: graph.nodes.into_iter().enumerate().map(node).collect(),
        edges: graph.links.iter().map(|it| [&it.source, &it.target].map(mention)).collect(),
    })
}
