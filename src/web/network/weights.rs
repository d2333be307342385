//! The paper's estimate of traffic: the (origin, proxy) pairs whose shortest paths meet a node.

use super::roles::Network;
use super::topology::Node;

/// Proxies are counted a block at a time, so that memory stays linear in the nodes.
const BLOCK_WORDS: usize = 8;
type ProxySet = [u64; BLOCK_WORDS];

/// The weight of every node. An origin's is 0.
pub(super) fn path_weights(network: &Network) -> Vec<u64> {
    let topology = &network.topology;
    let mut weights = vec![0; topology.len()];
    for &origin in &network.origins {
        let layers = network.layers(origin);
        let steps_from = |&near: &Node| {
            let layers = &layers;
            let farther = topology.neighbours(near).filter(move |&far| layers.is_next(near, far));
            farther.map(move |far| (near, far))
        };
        let farthest_first: Vec<(Node, Node)> =
            layers.order.iter().rev().flat_map(steps_from).collect();
        for block in network.proxies.chunks(64 * BLOCK_WORDS) {
            let mut beyond = vec![ProxySet::default(); topology.len()];
            for (bit, &proxy) in block.iter().enumerate() {
                beyond[proxy][bit / 64] = 1 << (bit % 64);
            }
            for &(near, far) in &farthest_first {
                beyond[near] = std::array::from_fn(|word| beyond[near][word] | beyond[far][word]);
            }
            for &node in &layers.order[1..] {
                weights[node] += u64::from(beyond[node].map(u64::count_ones).iter().sum::<u32>());
            }
        }
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::super::testing::{network, random_network};
    use super::*;

    #[test]
    fn a_weight_counts_the_pairs_for_which_the_node_is_no_detour() {
        // The largest has more proxies than one block.
        for (seed, nodes) in (0..40).map(|seed| (seed, 4 + seed as usize)).chain([(40, 600)]) {
            let network = random_network(seed, nodes);
            let mut expected = vec![0; network.topology.len()];
            for &proxy in &network.proxies {
                let from_proxy = network.layers(proxy).hops;
                for from_origin in network.origins.iter().map(|&it| network.layers(it).hops) {
                    for (node, weight) in expected.iter_mut().enumerate() {
                        let by_node = from_origin[node].zip(from_proxy[node]).map(|(a, b)| a + b);
                        *weight += u64::from(by_node.is_some() && by_node == from_origin[proxy]);
                    }
                }
            }
            assert_eq!(path_weights(&network), expected, "seed {seed}");
        }
    }

    #[test]
    fn a_path_through_another_origin_does_not_count() {
        // From A, the short way to `p` is through B, and `q` has no other.
        let network = network("A B\nB p\nB q\nA x\nx y\ny p", "A,B", "p,q");
        assert_eq!(path_weights(&network), [0, 0, 2, 1, 1, 1]);
        assert!(network.summary()[1].ends_with("add no weight: 1."));
        assert_eq!(network.next_hops(0)[1..], [0, 5, 1, 0, 4]);
    }
}
