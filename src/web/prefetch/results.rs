//! What each mode saves in waiting, and costs in traffic.

use serde::Serialize;

use super::bone::Scenario;
use super::settings::Mode;
use super::totals::{PERIODS, Totals};
use crate::common::report::{Axis, Chart, Table};
use crate::web::support::Findings;
use crate::web::support::findings::{
    name_of, percent_text, ratio, seconds_text, series_of, to_microseconds,
};

#[derive(Debug, Serialize)]
pub(crate) struct Row {
    mode: Mode,
    capacity_bytes: u64,
    requests: u64,
    misses: u64,
    link_bytes: u64,
    stale_hits: u64,
    hit_ratio: f64,
    byte_hit_ratio: f64,
    mean_wait_s: f64,
    mean_hit_wait_s: f64,
    /// The four parts of `link_bytes`.
    demand_bytes: u64,
    prefetch_bytes: u64,
    revalidation_bytes: u64,
    push_bytes: u64,
    early_copies: u64,
    used_early_copies: u64,
    #[serde(skip)]
    totals: Totals,
}

impl Row {
    pub fn measure(scenario: Scenario, mode: Mode, capacity: u64) -> Self {
        let (totals, trace) = (scenario.replay(mode, capacity), &scenario.log.trace);
        let requests = trace.requests.len() as u64;
        let hits = requests - totals.misses;
        let [demand_bytes, prefetch_bytes, revalidation_bytes, push_bytes] = totals.link_bytes;
        Self {
            mode,
            capacity_bytes: capacity,
            requests,
            misses: totals.misses,
            link_bytes: totals.link_bytes.iter().sum(),
            stale_hits: totals.stale_hits,
            hit_ratio: ratio(hits, requests),
            byte_hit_ratio: 1.0 - ratio(demand_bytes, trace.requested_bytes()),
            mean_wait_s: to_microseconds(totals.wait_seconds / requests as f64),
            mean_hit_wait_s: to_microseconds(totals.hit_wait_seconds / hits.max(1) as f64),
            demand_bytes,
            prefetch_bytes,
            revalidation_bytes,
            push_bytes,
            early_copies: totals.early_copies,
            used_early_copies: totals.used_early_copies,
            totals,
        }
    }

    /// The hours since the first request, and the kbit/s then.
    fn traffic(&self) -> impl Iterator<Item = (String, f64, f64)> {
        let seconds = (self.totals.span.1 - self.totals.span.0) / PERIODS as f64;
        (0..).zip(self.totals.bytes_by_period).map(move |(period, bytes)| {
            let hours = (f64::from(period) + 0.5) * seconds / 3600.0;
            (name_of(self.mode), hours, bytes as f64 * 8e-3 / seconds)
        })
    }
}

/// It has at least one row.
pub(crate) struct Comparison(pub Vec<Row>);

impl Findings for Comparison {
    const TITLE: &'static str = "Prefetching behind a slow link";
    const GUIDE: &'static str = "\
        Does work in the link's idle time cut waiting, and at what cost in traffic? The \
        baselines are lru, which never checks a copy, and check-on-hit, which always does. The \
        next modes each add one kind of idle work to lru, and cachebone adds all. A stale hit \
        serves a copy that has changed at its server.";

    fn rows(&self) -> &[impl Serialize] {
        &self.0
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        let table = Table::of(
            &self.0,
            &[
                ("mode", |it| name_of(it.mode)),
                ("capacity", |it| it.capacity_bytes.to_string()),
                ("misses", |it| it.misses.to_string()),
                ("hit ratio", |it| percent_text(it.hit_ratio)),
                ("mean wait", |it| seconds_text(it.mean_wait_s)),
                ("link bytes", |it| it.link_bytes.to_string()),
                ("stale hits", |it| it.stale_hits.to_string()),
                ("fetched early", |it| it.early_copies.to_string()),
                ("used", |it| it.used_early_copies.to_string()),
            ],
        );
        vec![("Results", table)]
    }

    fn charts(&self) -> Vec<Chart> {
        let first = self.0[0].capacity_bytes;
        let traffic =
            self.0.iter().filter(|row| row.capacity_bytes == first).flat_map(Row::traffic);
        let (x, y) = (Axis::linear("hours"), Axis::linear("kbit/s"));
        let title = format!("Traffic with {first} bytes at an edge");
        let mut charts = vec![Chart::lines(title, x, y, series_of(traffic))];
        let by_capacity = |title, unit, value: fn(&Row) -> f64| {
            let point = |row: &Row| (name_of(row.mode), row.capacity_bytes as f64, value(row));
            let series = series_of(self.0.iter().map(point));
            Chart::lines(title, Axis::log2("capacity (bytes)"), Axis::linear(unit), series)
        };
        if self.0.iter().any(|row| row.capacity_bytes != first) {
            charts.push(by_capacity("Mean wait", "seconds", |row| row.mean_wait_s));
            charts.push(by_capacity("Hit ratio", "% of requests", |row| 100.0 * row.hit_ratio));
            charts.push(by_capacity("Bytes on the link", "MB", |row| row.link_bytes as f64 / 1e6));
        }
        charts
    }
}
