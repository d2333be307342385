//! Betweenness centrality, by Brandes's algorithm.

use super::topology::Topology;

/// For each node, its summed share of the shortest paths between every two others.
pub(super) fn betweenness(topology: &Topology) -> Vec<f64> {
    let mut totals = vec![0.0; topology.len()];
    for source in 0..topology.len() {
        let layers = topology.layers(source, |_| true);
        let layers = &layers;
        let nearer = |far| topology.neighbours(far).filter(move |&near| layers.is_next(near, far));
        let mut paths = vec![1.0; topology.len()];
        for &node in &layers.order[1..] {
            paths[node] = nearer(node).map(|near| paths[near]).sum::<f64>();
        }
        let mut dependence = vec![0.0; topology.len()];
        for &node in layers.order[1..].iter().rev() {
            for near in nearer(node) {
                dependence[near] += paths[near] / paths[node] * (1.0 + dependence[node]);
            }
            // Each pair is met from both of its ends.
            totals[node] += dependence[node] / 2.0;
        }
    }
    totals
}

#[cfg(test)]
mod tests {
    use super::super::testing::network;
    use super::*;

    #[test]
    fn equal_paths_share_a_pair() {
        // A square with a tail on `d`.
        let network = network("a b\na c\nb d\nc d\nd e", "a", "e");
        assert_eq!(betweenness(&network.topology), [0.5, 1.0, 1.0, 3.5, 0.0]);
    }
}
