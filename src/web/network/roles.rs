//! Which nodes are origins, which are proxies, and which may store.

use std::path::Path;

use super::read::{Layout, read_topology};
use super::topology::{Layers, Node, Topology};
use crate::common::error::{Result, refuse};
use crate::common::input::quote;

#[derive(Debug, Clone, Default, clap::Args)]
pub(crate) struct Roles {
    /// The nodes that hold the objects, by label or id
    #[arg(long, required = true, value_name = "NODE,..")]
    pub origin: Vec<String>,

    /// The nodes where requests arise [default: a leaf hung on each node that is no origin]
    #[arg(long, value_name = "NODE,..")]
    pub proxy: Vec<String>,

    /// Give the hung leaves a share of the budget too, as the paper does
    #[arg(long, conflicts_with = "proxy")]
    pub leaf_caches: bool,

    /// What the lines of a plain topology are [default: told from the content]
    #[arg(long, value_enum, ignore_case = true, overrides_with = "layout")]
    pub layout: Option<Layout>,
}

pub(crate) struct Network {
    /// The user's nodes, and then any hung leaves.
    pub topology: Topology,
    pub origins: Vec<Node>,
    pub proxies: Vec<Node>,
    /// The nodes that share the budget, in the file's order.
    pub caches: Vec<Node>,
    is_origin: Vec<bool>,
}

impl Network {
    pub fn read(path: &Path, roles: &Roles, notes: &mut Vec<String>) -> Result<Self> {
        let (topology, found) = read_topology(path, roles.layout)?;
        let network = Self::new(topology, roles)?;
        notes.push(found);
        notes.extend(network.summary());
        Ok(network)
    }

    pub(super) fn new(mut topology: Topology, roles: &Roles) -> Result<Self> {
        let origins = topology.find_all(&roles.origin)?;
        let mut proxies = topology.find_all(&roles.proxy)?;
        let mut is_origin = vec![false; topology.len()];
        origins.iter().for_each(|&origin| is_origin[origin] = true);
        if let Some(&both) = proxies.iter().find(|&&proxy| is_origin[proxy]) {
            let name = quote(topology.name(both).as_bytes());
            refuse!("`{name}` is both an origin and a proxy. Take it out of one list");
        }
        let mut caches: Vec<Node> = (0..topology.len()).filter(|&it| !is_origin[it]).collect();
        if caches.is_empty() {
            refuse!("every node is an origin, so none can store. Name fewer in --origin");
        }
        if proxies.is_empty() {
            proxies = caches.iter().map(|&stem| topology.hang_leaf(stem)).collect();
            caches.extend(proxies.iter().filter(|_| roles.leaf_caches));
        }
        is_origin.resize(topology.len(), false);
        Ok(Self { topology, origins, proxies, caches, is_origin })
    }

    pub fn is_origin(&self, node: Node) -> bool {
        self.is_origin[node]
    }

    /// The layers from `origin`, with the other origins left out.
    pub(super) fn layers(&self, origin: Node) -> Layers {
        self.topology.layers(origin, |node| !self.is_origin[node])
    }

    /// Each node's next hop towards `origin`; of equally near ones, the first in the file.
    /// A path crosses another origin only where there is no way round it.
    pub fn next_hops(&self, origin: Node) -> Vec<u32> {
        let (around, through) = (self.layers(origin), self.topology.layers(origin, |_| true));
        let next_hop = |node: Node| {
            let layers = if around.hops[node].is_some() { &around } else { &through };
            let nearer = self.topology.neighbours(node).filter(|&near| layers.is_next(near, node));
            nearer.min().unwrap_or(origin) as u32
        };
        (0..self.topology.len()).map(next_hop).collect()
    }

    /// Sentences on the size of the network, and on the pairs that have no path of their own.
    pub(super) fn summary(&self) -> Vec<String> {
        let cut_off = |&origin: &Node| {
            let layers = self.layers(origin);
            self.proxies.iter().filter(|&&proxy| layers.hops[proxy].is_none()).count()
        };
        let (origins, proxies, caches) =
            (self.origins.len(), self.proxies.len(), self.caches.len());
        let mut notes = vec![format!("Origins: {origins}. Proxies: {proxies}. Caches: {caches}.")];
        if let pairs @ 1.. = self.origins.iter().map(cut_off).sum::<usize>() {
            notes.push(format!(
                "Pairs of an origin and a proxy that meet only through another origin, and so add \
                 no weight: {pairs}."
            ));
        }
        notes
    }
}
