//! Nodes and edges as a file lists them, and the checks that every format shares.

use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::common::input::quote;
use crate::web::network::topology::{Site, Topology};

const MAX_NODES: usize = 100_000;
const MAX_EDGES: usize = 1_000_000;

/// What is wrong, and the offset in the text where it is.
pub(super) struct Fault {
    pub at: usize,
    pub why: String,
}

impl Fault {
    pub fn new(at: usize, why: impl Into<String>) -> Self {
        Self { at, why: why.into() }
    }

    pub fn line(&self, text: &str) -> usize {
        1 + text.trim_end().bytes().take(self.at).filter(|&byte| byte == b'\n').count()
    }
}

/// A node's id where the file has it. A parser that cannot tell where leaves `at` empty.
#[derive(Debug, Clone)]
pub(super) struct Mention {
    pub id: String,
    pub at: Option<usize>,
}

impl Mention {
    /// `why` follows the id.
    fn fault(&self, text: &str, why: &str) -> Fault {
        let first_use = || text.find(&format!("\"{}\"", self.id)).or_else(|| text.find(&self.id));
        let at = self.at.or_else(first_use).unwrap_or(0);
        Fault::new(at, format!("the node `{}` {why}", quote(self.id.as_bytes())))
    }
}

#[derive(Default)]
pub(super) struct Draft {
    /// Each node with its label.
    pub nodes: Vec<(Mention, Option<String>)>,
    pub edges: Vec<[Mention; 2]>,
}

impl Draft {
    /// The nodes are those that the edges name, in the order of their first mentions.
    pub fn of_edges(edges: Vec<[Mention; 2]>) -> Self {
        let mut seen = FxHashSet::default();
        let new = edges.iter().flatten().filter(|end| seen.insert(&end.id));
        Self { nodes: new.map(|end| (end.clone(), None)).collect(), edges }
    }

    /// Labels, with the id added to those that several nodes share.
    fn sites(&self) -> impl Iterator<Item = Site> {
        fn plain((node, label): &(Mention, Option<String>)) -> &str {
            label.as_deref().map(str::trim).filter(|label| !label.is_empty()).unwrap_or(&node.id)
        }
        let mut uses: FxHashMap<&str, u32> = FxHashMap::default();
        self.nodes.iter().for_each(|node| *uses.entry(plain(node)).or_default() += 1);
        self.nodes.iter().map(move |node| {
            let (name, id) = (plain(node), node.0.id.clone());
            Site { name: if uses[name] > 1 { format!("{name}#{id}") } else { name.into() }, id }
        })
    }

    /// Direction, loops and repeated edges are dropped.
    pub fn finish(self, text: &str) -> Result<Topology, Fault> {
        if let Some((extra, _)) = self.nodes.get(MAX_NODES) {
            return Err(extra.fault(text, &format!("is past the limit of {MAX_NODES} nodes")));
        }
        if let Some([extra, _]) = self.edges.get(MAX_EDGES) {
            return Err(extra.fault(text, &format!("has an edge past the limit of {MAX_EDGES}")));
        }
        let mut graph = UnGraph::default();
        let mut by_id: FxHashMap<&str, NodeIndex> = FxHashMap::default();
        for ((node, _), site) in self.nodes.iter().zip(self.sites()) {
            if by_id.insert(&node.id, graph.add_node(site)).is_some() {
                return Err(node.fault(text, "is declared twice. Give each node its own id"));
            }
        }
        let find = |end: &Mention| {
            let unknown = || end.fault(text, "has an edge but is not declared. Add the node");
            by_id.get(end.id.as_str()).copied().ok_or_else(unknown)
        };
        let mut joined = FxHashSet::default();
        for [source, target] in &self.edges {
            let (a, b) = (find(source)?, find(target)?);
            if a != b && joined.insert((a.min(b), a.max(b))) {
                graph.add_edge(a, b, ());
            }
        }
        if joined.is_empty() {
            return Err(Fault::new(text.len(), "there is no edge. Join at least two nodes"));
        }
        self.check_connected(Topology { graph }, text)
    }

    fn check_connected(&self, topology: Topology, text: &str) -> Result<Topology, Fault> {
        // The busiest node is most likely in the main part, so that the error names the stray.
        let degree = |&node: &usize| topology.neighbours(node).count();
        let hub = (0..topology.len()).rev().max_by_key(degree).unwrap_or(0);
        let hops = topology.layers(hub, |_| true).hops;
        let Some(stray) = hops.iter().position(Option::is_none) else { return Ok(topology) };
        let named = Mention { id: topology.name(stray).to_owned(), at: None };
        let why = format!(
            "has no path to `{}`, so the topology is not connected. Add a link, or remove the node",
            quote(topology.name(hub).as_bytes())
        );
        Err(Fault { at: self.nodes[stray].0.fault(text, "").at, ..named.fault(text, &why) })
    }
}
