//! Responses on their way down, a whole object and one hop at a time.

use rustc_hash::FxHashMap;

use super::links::{Links, Speeds, Transfer};
use super::workload::Demand;
use crate::web::network::{Network, Node};
use crate::web::objects::Object;

struct Response {
    demand: Demand,
    bytes: f64,
    /// The proxy first, and last the node that the response has reached.
    path: Vec<Node>,
    /// Later requests that hit a copy which this response has yet to deliver, and where.
    waiting: Vec<(Node, Transfer)>,
}

pub(super) struct Transfers<'a> {
    network: &'a Network,
    speeds: Speeds,
    pub links: Links,
    under_way: FxHashMap<Transfer, Response>,
    /// The response that each node awaits, for each object that it has asked for.
    pub awaited: FxHashMap<(Node, Object), Transfer>,
    /// The sum of the times from request to arrival.
    pub total_seconds: f64,
}

impl<'a> Transfers<'a> {
    pub fn new(network: &'a Network, speeds: Speeds) -> Self {
        let (links, under_way, awaited) = Default::default();
        Self { network, speeds, links, under_way, awaited, total_seconds: 0.0 }
    }

    /// Sends a response from the last node of `path`, once `supplier` has brought it there.
    pub fn begin(
        &mut self,
        id: Transfer,
        path: Vec<Node>,
        supplier: Option<Transfer>,
        bytes: f64,
        demand: Demand,
    ) {
        let server = path[path.len() - 1];
        self.under_way.insert(id, Response { demand, bytes, path, waiting: Vec::new() });
        match supplier.and_then(|supplier| self.under_way.get_mut(&supplier)) {
            Some(earlier) if earlier.path[..earlier.path.len() - 1].contains(&server) => {
                earlier.waiting.push((server, id));
            }
            _ => self.forward(id, demand.seconds),
        }
    }

    fn forward(&mut self, id: Transfer, now: f64) {
        let response = &self.under_way[&id];
        if let [.., to, from] = response.path[..] {
            let Speeds { origin_link, other_link } = self.speeds;
            let at_origin = self.network.is_origin(from) || self.network.is_origin(to);
            let speed = if at_origin { origin_link } else { other_link };
            self.links.start((from, to), speed, id, response.bytes, now);
        } else {
            self.total_seconds += now - response.demand.seconds;
            self.under_way.remove(&id);
        }
    }

    /// Tells `arrived` of each response that reaches a node.
    pub fn run_until(&mut self, limit: f64, mut arrived: impl FnMut(Node, Demand, Transfer)) {
        while let Some((id, now)) = self.links.end_one_by(limit) {
            let response = self.under_way.get_mut(&id).expect("a link carries what is under way");
            response.path.pop();
            let reached = response.path[response.path.len() - 1];
            self.awaited.remove(&(reached, response.demand.object));
            arrived(reached, response.demand, id);
            let served = response.waiting.extract_if(.., |&mut (node, _)| node == reached);
            for waiter in served.map(|(_, waiter)| waiter).collect::<Vec<_>>() {
                self.forward(waiter, now);
            }
            self.forward(id, now);
        }
    }
}
