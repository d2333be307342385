//! Networks for tests.

use super::read::{Layout, parse_topology};
use super::roles::{Network, Roles};

/// `proxies` may be empty, for hung leaves.
pub(crate) fn network(edges: &str, origins: &str, proxies: &str) -> Network {
    let list = |names: &str| names.split_whitespace().map(String::from).collect();
    let roles = Roles { origin: list(origins), proxy: list(proxies), ..Roles::default() };
    Network::new(parse_topology("test", edges, Some(Layout::Edges)).unwrap().0, &roles).unwrap()
}

pub(crate) fn paper_network() -> Network {
    network("A a\na b\na c\na d\na e\nB d\nb c\nb f\nc d\nc g\nd h", "A,B", "e,f,g,h")
}

/// A random tree with half as many links again, and one to three origins.
pub(crate) fn random_network(seed: u64, nodes: usize) -> Network {
    let mut random = fastrand::Rng::with_seed(seed);
    let ends = (1..nodes).chain(nodes / 2..nodes);
    let edges: String = ends.map(|end| format!("{} {end}\n", random.usize(..end))).collect();
    network(&edges, ["0", "0,2", "1,2,3"][seed as usize % 3], "")
}
