//! The result for one cache, as JSON and as a line of the table.

use serde::Serialize;

use super::cache::Config;
use super::costly::MissTimes;
use super::replay::Outcome;
use super::trace::Summary;
use crate::common::report::Table;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Row {
    pub scheme: &'static str,
    pub ways: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pool: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub shared: bool,
    pub sets: usize,
    pub line_bytes: u64,
    pub accesses: u64,
    pub misses: u64,
    pub miss_ratio: f64,
    /// Misses beyond true LRU's; below zero if there are fewer.
    pub misses_over_lru: i64,
    pub percent_over_lru: f64,
    #[serde(flatten)]
    pub time: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rtl_misses: Option<u64>,
    pub format: String,
    pub lines_skipped: u64,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Time {
    pub costly_misses: u64,
    pub miss_time: u64,
    pub lru_miss_time: u64,
}

impl Row {
    pub fn new(
        config: &Config,
        outcome: Outcome,
        trace: &Summary,
        line_bytes: u64,
        times: Option<MissTimes>,
    ) -> Self {
        let Outcome { misses, lru_misses } = outcome;
        let options = config.policy.unit().map(|unit| unit.options());
        Self {
            scheme: config.policy.name(),
            ways: config.geometry.ways,
            columns: options.and_then(|options| options.columns),
            pool: options.and_then(|options| options.pool),
            shared: options.is_some_and(|options| options.shared),
            sets: config.geometry.sets,
            line_bytes,
            accesses: trace.accesses,
            misses: misses.all,
            miss_ratio: misses.all as f64 / trace.accesses as f64,
            misses_over_lru: misses.all as i64 - lru_misses.all as i64,
            percent_over_lru: percent_over(misses.all, lru_misses.all),
            time: times.map(|times| Time {
                costly_misses: misses.costly,
                miss_time: times.total(misses),
                lru_miss_time: times.total(lru_misses),
            }),
            rtl_misses: None,
            format: trace.format.to_string(),
            lines_skipped: trace.lines_skipped(),
        }
    }

    /// The scheme with its setting, if one was asked for.
    pub fn label(&self) -> String {
        match (self.columns, self.pool) {
            (Some(columns), _) => format!("{} --columns {columns}", self.scheme),
            (_, Some(pool)) => format!("{} --pool {pool}", self.scheme),
            _ if self.shared => format!("{} --shared", self.scheme),
            _ => self.scheme.to_owned(),
        }
    }
}

fn percent_over(value: u64, baseline: u64) -> f64 {
    100.0 * (value as f64 - baseline as f64) / baseline.max(1) as f64
}

pub(crate) fn table(rows: &[Row]) -> Table {
    let mut headings =
        vec!["scheme", "ways", "sets", "line", "accesses", "misses", "miss ratio", "vs LRU", "%"];
    if rows.iter().any(|row| row.time.is_some()) {
        headings.extend(["costly misses", "miss time", "time vs LRU"]);
    }
    if rows.iter().any(|row| row.rtl_misses.is_some()) {
        headings.push("RTL misses");
    }
    let mut table = Table::new(headings);
    for row in rows {
        let mut cells = vec![row.label(), row.ways.to_string(), row.sets.to_string()];
        cells.extend([row.line_bytes, row.accesses, row.misses].map(|count| count.to_string()));
        cells.push(format!("{:.2}%", 100.0 * row.miss_ratio));
        cells.extend([
            format!("{:+}", row.misses_over_lru),
            format!("{:+.1}%", row.percent_over_lru),
        ]);
        if let Some(time) = row.time {
            let percent = percent_over(time.miss_time, time.lru_miss_time);
            cells.extend([
                time.costly_misses.to_string(),
                time.miss_time.to_string(),
                format!("{percent:+.1}%"),
            ]);
        }
        cells.extend(row.rtl_misses.map(|misses| misses.to_string()));
        table.push(cells);
    }
    table
}
