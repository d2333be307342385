//! What one policy achieved at one capacity, and the table and page that show many such rows.

use std::cmp::Reverse;

use serde::Serialize;

use super::parameters::Parameters;
use super::policy::{Policy, Setup};
use super::trace::{Object, Trace};
use crate::common::input::quote;
use crate::common::report::{Axis, Chart, Page, Table};
use crate::web::support::findings::{
    or_dash, percent_text, ratio, seconds_text, series_of, to_microseconds,
};

const POPULAR_OBJECTS_SHOWN: usize = 20;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Row {
    policy: String,
    capacity_bytes: u64,
    requests: u64,
    misses: u64,
    requested_bytes: u64,
    missed_bytes: u64,
    hit_ratio: f64,
    byte_hit_ratio: f64,
    /// Null when there are no fetch times.
    miss_time_s: Option<f64>,
}

impl Row {
    /// Replays `trace`, which has the input that `policy` needs.
    pub fn measure(trace: &Trace, parameters: &Parameters, policy: Policy, capacity: u64) -> Self {
        let totals = policy.run(Setup { trace, parameters, capacity });
        let (requests, requested_bytes) = (trace.request_count() as u64, trace.requested_bytes());
        Self {
            policy: policy.name(),
            capacity_bytes: capacity,
            requests,
            misses: totals.misses,
            requested_bytes,
            missed_bytes: totals.missed_bytes,
            hit_ratio: ratio(requests - totals.misses, requests),
            byte_hit_ratio: ratio(requested_bytes - totals.missed_bytes, requested_bytes),
            miss_time_s: trace.has_fetch_times().then(|| to_microseconds(totals.miss_seconds)),
        }
    }
}

/// The largest binary unit that is no more than `bytes`.
fn unit_for(bytes: u64) -> (f64, &'static str) {
    let power = (bytes.max(1).ilog2() / 10).min(4);
    (1024_f64.powi(power as i32), ["B", "KiB", "MiB", "GiB", "TiB"][power as usize])
}

fn size_text(bytes: u64) -> String {
    let (scale, unit) = unit_for(bytes);
    format!("{} {unit}", (bytes as f64 / scale * 100.0).round() / 100.0)
}

/// One sentence on the size of the trace.
pub(crate) fn summary(trace: &Trace) -> String {
    format!(
        "Requests: {} ({}). Distinct objects: {} ({}).",
        trace.request_count(),
        size_text(trace.requested_bytes()),
        trace.object_count(),
        size_text(trace.distinct_bytes())
    )
}

pub(crate) fn table(rows: &[Row]) -> Table {
    Table::of(
        rows,
        &[
            ("policy", |it| it.policy.clone()),
            ("capacity", |it| size_text(it.capacity_bytes)),
            ("misses", |it| it.misses.to_string()),
            ("hit ratio", |it| percent_text(it.hit_ratio)),
            ("byte hit ratio", |it| percent_text(it.byte_hit_ratio)),
            ("miss time", |it| or_dash(it.miss_time_s.map(seconds_text))),
        ],
    )
}

fn popular_objects(trace: &Trace) -> Table {
    let mut totals = vec![(0_u64, 0_u64); trace.object_count()];
    trace.each_request(|request, _| {
        let (requests, bytes) = &mut totals[request.object as usize];
        *requests += 1;
        *bytes += request.size;
    });
    let mut ranked: Vec<(Object, (u64, u64))> = (0..).zip(totals).collect();
    ranked.sort_by_key(|&(_, totals)| Reverse(totals));
    let mut table = Table::new(["object", "requests", "bytes requested"]);
    for &(object, (requests, bytes)) in ranked.iter().take(POPULAR_OBJECTS_SHOWN) {
        table.push([quote(trace.name(object).as_bytes()), requests.to_string(), size_text(bytes)]);
    }
    table
}

fn curves(rows: &[Row], title: &str, y_label: &str, value: fn(&Row) -> Option<f64>) -> Chart {
    let (scale, unit) = unit_for(rows.iter().map(|row| row.capacity_bytes).min().unwrap_or(1));
    let point =
        |row: &Row| Some((row.policy.clone(), row.capacity_bytes as f64 / scale, value(row)?));
    let series = series_of(rows.iter().filter_map(point));
    Chart::lines(title, Axis::log2(format!("capacity ({unit})")), Axis::linear(y_label), series)
}

pub(crate) fn page(trace: &Trace, rows: &[Row], notes: Vec<String>) -> Page {
    let charts = vec![
        curves(rows, "Hit ratio", "% of requests", |row| Some(100.0 * row.hit_ratio)),
        curves(rows, "Byte hit ratio", "% of bytes", |row| Some(100.0 * row.byte_hit_ratio)),
        curves(rows, "Total miss time", "seconds", |row| row.miss_time_s),
    ];
    let tables = vec![
        ("Results".to_owned(), table(rows)),
        ("Most requested objects".to_owned(), popular_objects(trace)),
    ];
    Page { notes, charts, tables, ..Page::new("Replacement policies for objects") }
}
