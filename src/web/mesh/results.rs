//! What each placement achieved, beside equal shares.

use serde::Serialize;

use super::replay::Mesh;
use super::stores::Scheme;
use crate::common::report::{Axis, Chart, Table};
use crate::web::network::{Placement, divide};
use crate::web::support::Findings;
use crate::web::support::findings::{
    name_of, or_dash, ratio, seconds_text, series_of, to_microseconds,
};

#[derive(Debug, Serialize)]
pub(crate) struct Row {
    placement: Placement,
    scheme: Scheme,
    budget: u64,
    mean_time_s: f64,
    origin_requests: u64,
    requests: u64,
    mean_hops: f64,
    /// What the busiest link was given, over what it can send in the span of the requests.
    busiest_link_load: Option<f64>,
    /// The share of the time under equal shares that is saved.
    gain: Option<f64>,
}

impl Row {
    pub fn measure(
        mesh: &Mesh,
        (placement, weights): &(Placement, Vec<u64>),
        scheme: Scheme,
        budget: u64,
    ) -> Self {
        let totals = mesh.replay(scheme, &divide(budget, weights));
        let (requests, span) = (mesh.workload.len() as u64, mesh.workload.seconds());
        Self {
            placement: *placement,
            scheme,
            budget,
            mean_time_s: totals.seconds / requests as f64,
            origin_requests: totals.origin_requests,
            requests,
            mean_hops: ratio(totals.hops, requests),
            busiest_link_load: (span > 0.0).then(|| totals.most_busy_seconds / span),
            gain: None,
        }
    }
}

pub(crate) struct Comparison(Vec<Row>);

impl Comparison {
    /// The rows of one scheme and budget stand together.
    pub fn new(mut rows: Vec<Row>) -> Self {
        for rivals in rows.chunk_by_mut(|a, b| (a.scheme, a.budget) == (b.scheme, b.budget)) {
            let equal = rivals.iter().find(|row| row.placement == Placement::Equal);
            let baseline = equal.map(|row| row.mean_time_s).filter(|&seconds| seconds > 0.0);
            for row in rivals {
                row.gain = baseline.map(|baseline| 1.0 - row.mean_time_s / baseline);
                row.mean_time_s = to_microseconds(row.mean_time_s);
            }
        }
        Self(rows)
    }

    pub fn warning(&self) -> Option<String> {
        let is_overloaded = |row: &&Row| row.busiest_link_load.is_some_and(|load| load > 1.0);
        let overloaded = self.0.iter().filter(is_overloaded).count();
        (overloaded > 0).then(|| {
            format!(
                "In {overloaded} of the rows a link is given more than it can send (a load above \
                 1). Its queue never settles, so the mean time grows with the number of requests."
            )
        })
    }

    fn chart(&self, scheme: Scheme, what: &str, y: Axis, value: fn(&Row) -> Option<f64>) -> Chart {
        let rows = self.0.iter().filter(|row| row.scheme == scheme);
        let point = |row: &Row| Some((name_of(row.placement), row.budget as f64, value(row)?));
        let title = format!("{what} under {}", name_of(scheme));
        Chart::lines(title, Axis::linear("budget"), y, series_of(rows.filter_map(point)))
    }
}

impl Findings for Comparison {
    const TITLE: &'static str = "A mesh of caches";
    const GUIDE: &'static str = "\
        Which division of the budget serves requests soonest? It is divided by the shortest \
        paths from origins to proxies (paths), equally, or by a node's degree or betweenness. \
        Under harvest every cache on the way back stores an object; under d4 each keeps what it \
        is asked for most.";

    fn rows(&self) -> &[impl Serialize] {
        &self.0
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        let table = Table::of(
            &self.0,
            &[
                ("placement", |it| name_of(it.placement)),
                ("scheme", |it| name_of(it.scheme)),
                ("budget", |it| it.budget.to_string()),
                ("mean time", |it| seconds_text(it.mean_time_s)),
                ("saved against equal", |it| {
                    or_dash(it.gain.map(|it| format!("{:.1}%", 100.0 * it)))
                }),
                ("origin requests", |it| it.origin_requests.to_string()),
                ("mean hops", |it| format!("{:.2}", it.mean_hops)),
                ("highest load", |it| or_dash(it.busiest_link_load.map(|it| format!("{it:.2}")))),
            ],
        );
        vec![("Results", table)]
    }

    fn charts(&self) -> Vec<Chart> {
        let charts = |scheme| {
            let gain = |row: &Row| Some(100.0 * row.gain?);
            [
                self.chart(scheme, "Mean time", Axis::log("seconds"), |row| Some(row.mean_time_s)),
                self.chart(scheme, "Time saved", Axis::linear("% of equal shares' time"), gain),
            ]
        };
        [Scheme::Harvest, Scheme::D4].into_iter().flat_map(charts).collect()
    }
}
