//! An undirected, connected graph with named nodes.

use std::collections::VecDeque;

use petgraph::graph::{NodeIndex, UnGraph};

use crate::common::error::{Result, refuse, unknown_name};
use crate::common::input::quote;

/// A node's number: its rank in the file.
pub(crate) type Node = usize;

/// More names than this would bury an error's text.
const MAX_NAMES_LISTED: usize = 60;

#[derive(Debug, Clone)]
pub(super) struct Site {
    /// The label, or the id if it has none. No two sites share a name.
    pub name: String,
    /// What the file's edges call it.
    pub id: String,
}

#[derive(Debug, Clone)]
pub(crate) struct Topology {
    pub(super) graph: UnGraph<Site, ()>,
}

/// The nodes by their distance in hops from one of them.
pub(super) struct Layers {
    /// Those that were reached, nearest first.
    pub order: Vec<Node>,
    pub hops: Vec<Option<u32>>,
}

impl Layers {
    pub fn is_next(&self, near: Node, far: Node) -> bool {
        self.hops[near].is_some_and(|hops| self.hops[far] == Some(hops + 1))
    }
}

impl Topology {
    pub fn len(&self) -> usize {
        self.graph.node_count()
    }

    pub fn link_count(&self) -> usize {
        self.graph.edge_count()
    }

    pub fn name(&self, node: Node) -> &str {
        &self.graph[NodeIndex::new(node)].name
    }

    pub fn neighbours(&self, node: Node) -> impl Iterator<Item = Node> + Clone {
        self.graph.neighbors(NodeIndex::new(node)).map(NodeIndex::index)
    }

    /// Adds a node that is joined only to `stem`.
    pub(super) fn hang_leaf(&mut self, stem: Node) -> Node {
        let name = format!("{} (leaf)", self.name(stem));
        let leaf = self.graph.add_node(Site { id: name.clone(), name });
        self.graph.add_edge(NodeIndex::new(stem), leaf, ());
        leaf.index()
    }

    /// The layers from `start`, over the nodes that `may_enter`.
    pub(super) fn layers(&self, start: Node, may_enter: impl Fn(Node) -> bool) -> Layers {
        let mut layers = Layers { order: Vec::new(), hops: vec![None; self.len()] };
        layers.hops[start] = Some(0);
        let mut waiting = VecDeque::from([(start, 0)]);
        while let Some((node, hops)) = waiting.pop_front() {
            layers.order.push(node);
            for next in self.neighbours(node) {
                if layers.hops[next].is_none() && may_enter(next) {
                    layers.hops[next] = Some(hops + 1);
                    waiting.push_back((next, hops + 1));
                }
            }
        }
        layers
    }

    /// The nodes that `lists` name, by name or else by id, without repeats. A list has commas
    /// between its names, unless it is one name as it stands.
    pub(super) fn find_all(&self, lists: &[String]) -> Result<Vec<Node>> {
        let sites = || self.graph.node_weights().zip(0..);
        let ids = sites().map(|(site, node)| (site.id.as_str(), node));
        let known: rustc_hash::FxHashMap<&str, Node> =
            ids.chain(sites().map(|(site, node)| (site.name.as_str(), node))).collect();
        let (mut found, mut is_found) = (Vec::new(), vec![false; self.len()]);
        for list in lists {
            let is_one_name = known.contains_key(list.trim());
            for name in list.split(|c| c == ',' && !is_one_name).map(str::trim) {
                let Some(&node) = known.get(name) else { return self.refuse_name(name) };
                if !std::mem::replace(&mut is_found[node], true) {
                    found.push(node);
                }
            }
        }
        Ok(found)
    }

    fn refuse_name<T>(&self, given: &str) -> Result<T> {
        let shown = (0..self.len().min(MAX_NAMES_LISTED)).map(|node| self.name(node).as_bytes());
        let names: Vec<String> = shown.map(quote).collect();
        if self.len() > MAX_NAMES_LISTED {
            refuse!(
                "there is no node `{}`. Give a label or an id from the topology, such as `{}`",
                given.escape_debug(),
                names[0]
            );
        }
        Err(unknown_name("node", given, &names.iter().map(String::as_str).collect::<Vec<_>>()))
    }
}
