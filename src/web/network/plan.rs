//! `place`: each cache's weight and size.

use std::cmp::Reverse;

use serde::Serialize;

use super::placement::{Placement, divide};
use super::roles::Network;
use crate::common::error::Result;
use crate::common::input::quote;
use crate::common::report::{Axis, Chart, Point, Series, Table};
use crate::web::support::Findings;

/// A chart of more caches shows an even sample of their ranks.
const MAX_POINTS: usize = 200;

#[derive(Debug, Serialize)]
struct Row {
    node: String,
    weight: u64,
    size: u64,
    /// The paper's baseline.
    equal_size: u64,
}

pub(crate) struct Plan(Vec<Row>);

impl Plan {
    pub fn new(network: &Network, budget: u64) -> Result<Self> {
        let weights = Placement::Paths.weights(network)?;
        let sizes = divide(budget, &weights);
        let equal_sizes = divide(budget, &Placement::Equal.weights(network)?);
        let row = |at: usize| Row {
            node: network.topology.name(network.caches[at]).to_owned(),
            weight: weights[at],
            size: sizes[at],
            equal_size: equal_sizes[at],
        };
        Ok(Self((0..weights.len()).map(row).collect()))
    }
}

impl Findings for Plan {
    const TITLE: &'static str = "Storage over a network";
    const GUIDE: &'static str = "\
        How much of the budget goes at each node? A node's weight is the number of pairs of an \
        origin and a proxy whose shortest paths meet it, and its size follows its weight. Equal \
        shares are the baseline.";

    fn rows(&self) -> &[impl Serialize] {
        &self.0
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        let table = Table::of(
            &self.0,
            &[
                ("node", |it| quote(it.node.as_bytes())),
                ("weight", |it| it.weight.to_string()),
                ("size", |it| it.size.to_string()),
                ("equal share", |it| it.equal_size.to_string()),
            ],
        );
        vec![("Sizes", table)]
    }

    fn charts(&self) -> Vec<Chart> {
        let mut ranked: Vec<&Row> = self.0.iter().collect();
        ranked.sort_by_key(|row| Reverse(row.weight));
        let series = |name: &str, size: fn(&Row) -> u64| {
            let shown = (1..).zip(&ranked).step_by(ranked.len().div_ceil(MAX_POINTS));
            let point = |(rank, row): (u32, &&Row)| Point {
                x: rank.into(),
                y: size(row) as f64,
                label: quote(row.node.as_bytes()),
            };
            Series { name: name.to_owned(), points: shown.map(point).collect() }
        };
        let series = vec![series("paths", |row| row.size), series("equal", |row| row.equal_size)];
        let x = Axis::linear("caches, heaviest first");
        vec![Chart::lines("Size of each cache", x, Axis::linear("units"), series)]
    }
}
