//! What the nodes store, under Harvest and under D4.

use serde::Serialize;

use super::demand_driven::{CountingCache, Dropped};
use super::links::Transfer;
use super::workload::Demand;
use crate::web::network::{Network, Node};
use crate::web::objects::Lru;
use crate::web::objects::Object;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Scheme {
    /// Every cache on the way back stores the object, under LRU
    Harvest,
    /// A cache stores what it is asked for most, and passes a dropped object's count upwards
    D4,
}

/// The way from every node to every origin.
pub(super) struct Routes(Vec<Vec<u32>>);

impl Routes {
    pub fn new(network: &Network) -> Self {
        Self(network.origins.iter().map(|&origin| network.next_hops(origin)).collect())
    }

    /// The nodes from `start` to the object's origin. Objects are dealt to the origins in turn.
    pub fn towards(&self, object: Object, start: Node) -> impl Iterator<Item = Node> {
        let next_hops = &self.0[object as usize % self.0.len()];
        let next = |&node: &Node| Some(next_hops[node] as Node).filter(|&next| next != node);
        std::iter::successors(Some(start), next)
    }
}

pub(super) enum Stores<'a> {
    /// `None` at a node without storage.
    Harvest(Vec<Option<Lru<Transfer>>>),
    D4(Vec<CountingCache>, &'a Routes),
}

impl<'a> Stores<'a> {
    /// `capacities` has an entry for every node.
    pub fn new(scheme: Scheme, capacities: &[u64], routes: &'a Routes) -> Self {
        let each = capacities.iter().copied();
        match scheme {
            Scheme::Harvest => {
                Self::Harvest(each.map(|it| (it > 0).then(|| Lru::new(it))).collect())
            }
            Scheme::D4 => Self::D4(each.map(CountingCache::new).collect(), routes),
        }
    }

    /// Logs a request at `node`, and says which transfer brought the copy or is `awaited` with it.
    pub fn ask(
        &mut self,
        node: Node,
        object: Object,
        size: u64,
        awaited: Option<Transfer>,
    ) -> Option<Transfer> {
        match self {
            Self::Harvest(caches) => caches[node].as_mut()?.touch(object).copied(),
            // The request goes no further, but its count does, to where the object would be kept.
            Self::D4(caches, routes) if awaited.is_some() => {
                pass_up(caches, &Dropped { object, size, count: 1 }, routes.towards(object, node));
                awaited
            }
            Self::D4(caches, _) => caches[node].count(object, 1),
        }
    }

    /// Tells `node` of a response that will pass it.
    pub fn expect(&mut self, node: Node, Demand { object, size, .. }: Demand, by: Transfer) {
        if let Self::Harvest(caches) = self
            && let Some(cache) = &mut caches[node]
        {
            cache.insert(object, size, by, |_| {});
        }
    }

    pub fn arrive(&mut self, node: Node, Demand { object, size, .. }: Demand, by: Transfer) {
        if let Self::D4(caches, routes) = self {
            for dropped in caches[node].offer(object, size, by) {
                pass_up(caches, &dropped, routes.towards(dropped.object, node).skip(1));
            }
        }
    }
}

/// Adds a count at each of `ancestors`, up to the first that has the object or would now take it.
fn pass_up(caches: &mut [CountingCache], dropped: &Dropped, ancestors: impl Iterator<Item = Node>) {
    for node in ancestors {
        let is_there = caches[node].count(dropped.object, dropped.count).is_some();
        if is_there || caches[node].would_admit(dropped.object, dropped.size) {
            return;
        }
    }
}
