//! The ways to weigh the caches, and the rounding of their shares.

use std::cmp::Reverse;

use serde::Serialize;

use super::betweenness::betweenness;
use super::roles::Network;
use super::weights::path_weights;
use crate::common::error::{Result, refuse};

/// Betweenness is kept in thousandths, so that nodes of one shape tie exactly.
const BETWEENNESS_SCALE: f64 = 1000.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Placement {
    /// By the (origin, proxy) pairs whose shortest paths meet the node, as `place` does
    Paths,
    /// The same at every cache
    Equal,
    /// By the number of the node's links
    Degree,
    /// By the node's share of all shortest paths
    Betweenness,
}

impl Placement {
    /// A weight for each of `network.caches`, not all 0.
    pub fn weights(self, network: &Network) -> Result<Vec<u64>> {
        let topology = &network.topology;
        let of_nodes: Vec<u64> = match self {
            Self::Paths => path_weights(network),
            Self::Equal => vec![1; topology.len()],
            Self::Degree => {
                (0..topology.len()).map(|node| topology.neighbours(node).count() as u64).collect()
            }
            Self::Betweenness => {
                let shares = betweenness(topology);
                if !shares.iter().all(|share| share.is_finite()) {
                    refuse!(
                        "the topology has too many shortest paths to count. Leave betweenness out \
                         of --placement"
                    );
                }
                shares.iter().map(|share| (share * BETWEENNESS_SCALE).round() as u64).collect()
            }
        };
        let weights: Vec<u64> = network.caches.iter().map(|&cache| of_nodes[cache]).collect();
        let is_void = weights.iter().all(|&weight| weight == 0);
        Ok(if is_void { vec![1; weights.len()] } else { weights })
    }
}

/// Each weight's share of `budget`, rounded to nearest. The total is then mended by one unit at a
/// time, heaviest first, and first in the file among equals.
pub(crate) fn divide(budget: u64, weights: &[u64]) -> Vec<u64> {
    let (budget, total) =
        (u128::from(budget), weights.iter().map(|&it| u128::from(it)).sum::<u128>());
    let nearest = |&weight: &u64| ((2 * budget * u128::from(weight) + total) / (2 * total)) as u64;
    let mut sizes: Vec<u64> = weights.iter().map(nearest).collect();
    let rounded: u128 = sizes.iter().map(|&size| u128::from(size)).sum();
    let mut heaviest_first: Vec<usize> = (0..weights.len()).collect();
    heaviest_first.sort_by_key(|&at| Reverse(weights[at]));
    // No size is off by more than a half, so one pass is enough, and meets no empty cache.
    for &at in heaviest_first.iter().take(rounded.abs_diff(budget) as usize) {
        sizes[at] = if rounded < budget { sizes[at] + 1 } else { sizes[at] - 1 };
    }
    sizes
}

#[cfg(test)]
mod tests {
    use super::super::testing::{network, paper_network};
    use super::*;

    #[test]
    fn the_papers_example_gives_its_weights_and_sizes() {
        let weights = Placement::Paths.weights(&paper_network()).unwrap();
        assert_eq!(weights, [6, 2, 3, 5, 2, 2, 2, 2]);
        assert_eq!(divide(40, &weights), [11, 3, 5, 9, 3, 3, 3, 3]);
    }

    #[test]
    fn a_total_that_is_too_high_is_taken_from_the_heaviest() {
        // The paper's table 2, where 500 units are rounded to 501.
        let weights = [[3, 4, 12, 13, 14, 12, 5, 15, 6, 5, 4, 14, 5, 5].as_slice(), &[3; 11]];
        assert_eq!(divide(500, &weights.concat())[..8], [10, 13, 40, 43, 47, 40, 17, 49]);
    }

    #[test]
    fn sizes_add_up_and_stay_near_their_shares() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut weights: Vec<u64> = (0..random.u8(..12)).map(|_| random.u64(..6)).collect();
            weights.push(random.u64(1..6));
            let (budget, total) = (random.u64(..60), weights.iter().sum::<u64>());
            let sizes = divide(budget, &weights);
            assert_eq!(sizes.iter().sum::<u64>(), budget);
            for (size, weight) in sizes.into_iter().zip(weights) {
                let share = (budget * weight) as f64 / total as f64;
                assert!((size as f64 - share).abs() <= 1.5 && (weight > 0 || size == 0));
            }
        }
        assert_eq!(divide(u64::MAX, &[1, 1]), [u64::MAX / 2, u64::MAX / 2 + 1]);
    }

    #[test]
    fn the_baselines_weigh_by_their_own_measure() {
        let weights = |placement: Placement, network| placement.weights(&network).unwrap();
        assert_eq!(weights(Placement::Degree, paper_network()), [5, 3, 4, 4, 1, 1, 1, 1]);
        assert_eq!(weights(Placement::Betweenness, network("O a\na p", "O", "p")), [1000, 0]);
        assert_eq!(weights(Placement::Betweenness, network("O p", "O", "p")), [1]);
    }
}
