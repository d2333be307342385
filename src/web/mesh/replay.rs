//! One workload through one placement and scheme.
//!
//! Under Harvest, caches decide in the order of the requests, so hits do not depend on the links'
//! speeds, and a hit on a copy that is still on its way waits for it. Under D4 a cache decides when
//! the object arrives, and until then a request for it joins the one that the cache has sent.

use super::links::Speeds;
use super::stores::{Routes, Scheme, Stores};
use super::transfers::Transfers;
use super::workload::{Demand, Workload};
use crate::web::network::Network;

pub(crate) struct Mesh<'a> {
    network: &'a Network,
    pub(super) workload: &'a Workload,
    routes: Routes,
    speeds: Speeds,
    /// Whether requests join under D4.
    pub joins: bool,
}

#[derive(Debug, Default, PartialEq)]
pub(super) struct Totals {
    pub origin_requests: u64,
    pub hops: u64,
    pub seconds: f64,
    pub most_busy_seconds: f64,
}

impl<'a> Mesh<'a> {
    pub fn new(network: &'a Network, workload: &'a Workload, speeds: Speeds) -> Self {
        Self { network, workload, routes: Routes::new(network), speeds, joins: true }
    }

    /// `sizes` has an entry for each of the network's caches.
    pub(super) fn replay(&self, scheme: Scheme, sizes: &[u64]) -> Totals {
        let mut capacities = vec![0; self.network.topology.len()];
        self.network.caches.iter().zip(sizes).for_each(|(&node, &size)| capacities[node] = size);
        let mut stores = Stores::new(scheme, &capacities, &self.routes);
        let mut transfers = Transfers::new(self.network, self.speeds);
        let mut totals = Totals::default();
        for (id, &demand) in (0..).zip(&self.workload.demands) {
            let Demand { seconds, proxy, object, size } = demand;
            transfers.run_until(seconds, |node, demand, by| stores.arrive(node, demand, by));
            let mut path = Vec::with_capacity(8);
            let mut way_up = self.routes.towards(object, self.network.proxies[proxy as usize]);
            let supplier = way_up.find_map(|node| {
                path.push(node);
                stores.ask(node, object, size, transfers.awaited.get(&(node, object)).copied())
            });
            for &node in path.iter().rev().skip(1).filter(|&&node| capacities[node] > 0) {
                stores.expect(node, demand, id);
                if self.joins && scheme == Scheme::D4 {
                    transfers.awaited.insert((node, object), id);
                }
            }
            totals.origin_requests += u64::from(supplier.is_none());
            totals.hops += path.len() as u64 - 1;
            transfers.begin(id, path, supplier, size as f64 * self.workload.bytes_per_unit, demand);
        }
        transfers.run_until(f64::INFINITY, |_, _, _| {});
        let most_busy_seconds = transfers.links.most_busy_seconds();
        Totals { seconds: transfers.total_seconds, most_busy_seconds, ..totals }
    }
}

#[cfg(test)]
mod tests {
    use super::super::workload::Traffic;
    use super::*;
    use crate::web::network::testing::{network, random_network};
    use crate::web::objects::Policy;
    use crate::web::support::log::testing::{log, misses_under, random_log};

    const SPEEDS: Speeds = Speeds { origin_link: 1.0, other_link: 10.0 };
    const TRAFFIC: Traffic =
        Traffic { request_rate: None, requests: 2000, objects: 50, object_size: 1, seed: 1 };

    /// On the chain `O a p`, with these sizes at `a` and `p`.
    fn on_chain(requests: &str, scheme: Scheme, sizes: [u64; 2]) -> Totals {
        let workload = Workload::from_log(&log(requests), &TRAFFIC, 1);
        Mesh::new(&network("O a\na p", "O", "p"), &workload, SPEEDS).replay(scheme, &sizes)
    }

    /// The hops of each request for objects of size 1.
    fn hops(names: &str, scheme: Scheme, sizes: [u64; 2]) -> String {
        let request = |(at, name)| format!("{at}0/0/{name}/1");
        let requests: Vec<String> = names.split(' ').enumerate().map(request).collect();
        let total = |count: usize| on_chain(&requests[..count].join(" "), scheme, sizes).hops;
        (0..requests.len()).map(|at| (total(at + 1) - total(at)).to_string()).collect()
    }

    #[test]
    fn one_cache_under_harvest_is_lru() {
        for (seed, capacity) in [(1, 300), (2, 2000), (3, 7000)] {
            let (log, network) = (random_log(seed), network("O a", "O", ""));
            let workload = Workload::from_log(&log, &TRAFFIC, 1);
            let totals =
                Mesh::new(&network, &workload, SPEEDS).replay(Scheme::Harvest, &[capacity]);
            assert_eq!(totals.origin_requests, misses_under(Policy::Lru, &log, capacity).0);
        }
    }

    #[test]
    fn harvest_stores_everywhere_and_d4_only_what_is_asked_for_more() {
        assert_eq!(hops("x x y x y", Scheme::Harvest, [1, 1]), "20222");
        // `y` never outcounts `x` at `p`, but does at `a`, which saw `x` once.
        assert_eq!(hops("x x x y y y x", Scheme::D4, [1, 1]), "2002210");
    }

    #[test]
    fn d4_passes_a_dropped_objects_count_upwards() {
        // `y` takes `p` from `x`. With the 2 that `p` passes up, `x` outcounts `y` at `a` at its
        // next request; alone it would have 2 against 3.
        assert_eq!(hops("x x y y y y y x x", Scheme::D4, [1, 1]), "202210021");
    }

    #[test]
    fn a_hit_on_a_copy_that_is_on_its_way_waits_for_it() {
        // The object reaches `a` at 10 and `p` at 11.
        assert_eq!(on_chain("0/0/x/10 4/0/x/10 20/0/x/10", Scheme::Harvest, [0, 10]).seconds, 18.0);
        // Here both leave `a` at 10 and share the second link.
        assert_eq!(on_chain("0/0/x/10 4/0/x/10", Scheme::Harvest, [10, 0]).seconds, 12.0 + 8.0);
    }

    #[test]
    fn under_d4_a_request_joins_one_that_is_on_its_way() {
        // The object is too large to store, yet leaves the origin once for the first two requests.
        let totals = on_chain("0/0/x/10 4/0/x/10 20/0/x/10", Scheme::D4, [0, 1]);
        assert_eq!((totals.origin_requests, totals.seconds), (2, 11.0 + 7.0 + 11.0));
        // The joiners' counts pass from `p` to `a`, where `x` then outcounts `y`.
        let totals =
            on_chain("0/0/y/2 9/0/y/2 20/0/x/2 20/0/x/2 20/0/x/2 30/0/x/2", Scheme::D4, [2, 1]);
        assert_eq!(totals.origin_requests, 2);
    }

    #[test]
    fn a_loaded_link_has_the_mean_time_that_queueing_theory_gives() {
        // Processor sharing with Poisson arrivals: service time / (1 - load).
        let network = network("O p", "O", "p");
        for load in [0.2, 0.7] {
            let traffic = Traffic { request_rate: Some(load), requests: 30_000, ..TRAFFIC };
            let workload = Workload::synthetic(&traffic, 1);
            let totals = Mesh::new(&network, &workload, SPEEDS).replay(Scheme::Harvest, &[0]);
            let mean = totals.seconds / 30_000.0;
            assert!((mean * (1.0 - load) - 1.0).abs() < 0.06, "{mean} at {load}");
            assert!((totals.most_busy_seconds / workload.seconds() - load).abs() < 0.02);
        }
    }

    #[test]
    fn every_object_leaves_its_origin_once_with_room_for_all_and_always_with_none() {
        for seed in 0..9 {
            let network = random_network(seed, 12);
            let workload = Workload::synthetic(&Traffic { seed, ..TRAFFIC }, network.proxies.len());
            let mesh = Mesh::new(&network, &workload, SPEEDS);
            let exits = |&origin: &usize| network.topology.neighbours(origin).count() as u64;
            let most_exits = network.origins.iter().map(exits).max().unwrap();
            for scheme in [Scheme::Harvest, Scheme::D4] {
                let with = |size| mesh.replay(scheme, &vec![size; network.caches.len()]);
                assert_eq!(with(0).origin_requests, 2000);
                assert!((45..=50 * most_exits).contains(&with(50).origin_requests));
                // No response is lost, or quicker than its last link allows.
                assert!(with(3).seconds >= with(3).hops as f64 / SPEEDS.other_link);
            }
        }
    }
}
