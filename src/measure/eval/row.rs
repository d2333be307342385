//! The result for one cache, as JSON and as a line of the table.

use std::ops::Not;

use serde::Serialize;

use super::cache::Config;
use super::caches::Outcome;
use super::costly::MissTimes;
use super::replay::{Replayed, Workload};
use super::study::Index;
use crate::common::report::Table;

/// Stands for the trace in a row that is of them all.
const MEAN: &str = "geometric mean";

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Row {
    /// Only where there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<String>,
    pub scheme: &'static str,
    pub ways: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pool: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub signature_bits: Option<usize>,
    #[serde(skip_serializing_if = "Not::not")]
    pub shared: bool,
    pub sets: usize,
    pub line_bytes: u64,
    pub accesses: u64,
    pub misses: u64,
    pub miss_ratio: f64,
    /// Misses beyond true LRU's; below zero if there are fewer.
    pub misses_over_lru: i64,
    pub percent_over_lru: f64,
    /// Without those of write-backs and prefetches.
    pub demand_misses: u64,
    /// Those over true LRU's.
    pub demand_vs_lru: f64,
    #[serde(flatten)]
    pub studied: Option<Studied>,
    #[serde(flatten)]
    pub mean: Option<Mean>,
    #[serde(flatten)]
    pub time: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rtl_misses: Option<u64>,
    pub format: String,
    pub lines_skipped: u64,
}

/// What a study counts, and how it was set up.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Studied {
    /// The dirty lines that were evicted.
    pub write_backs: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    inner_bytes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    inner_ways: Option<usize>,
    warm_up: u64,
    /// Whether this policy was given them.
    hints: bool,
    index: Index,
    clean_first: bool,
}

/// What only a row of several traces has.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Mean {
    pub traces: usize,
    pub mean_demand_misses: f64,
    pub worst_demand_vs_lru: f64,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Time {
    pub costly_misses: u64,
    pub miss_time: u64,
    pub lru_miss_time: u64,
}

impl Row {
    /// One for each of `configs`.
    pub fn all(
        configs: &[Config],
        replayed: &Replayed,
        workload: &Workload,
        times: Option<MissTimes>,
    ) -> Vec<Self> {
        let (Replayed { summary, accesses, outcomes }, study) = (replayed, workload.study);
        let row = |(config, &Outcome { misses, lru_misses }): (&Config, _)| {
            let options = config.policy.unit().map(|unit| unit.options());
            let is_opt = config.policy.name() == "opt";
            Self {
                trace: None,
                scheme: config.policy.name(),
                ways: config.geometry.ways,
                columns: options.and_then(|options| options.columns),
                pool: options.and_then(|options| options.pool),
                signature_bits: options.and_then(|options| options.signature_bits),
                shared: options.is_some_and(|options| options.shared),
                sets: config.geometry.sets,
                line_bytes: workload.line_bytes,
                accesses: *accesses,
                misses: misses.all,
                miss_ratio: misses.all as f64 / *accesses as f64,
                misses_over_lru: misses.all as i64 - lru_misses.all as i64,
                percent_over_lru: percent_over(misses.all, lru_misses.all),
                demand_misses: misses.demand(),
                demand_vs_lru: at_least_one(misses.demand()) / at_least_one(lru_misses.demand()),
                studied: (!study.is_plain()).then(|| Studied {
                    write_backs: misses.write_backs,
                    inner_bytes: study.inner.map(|inner| inner.bytes),
                    inner_ways: study.inner.map(|inner| inner.ways),
                    warm_up: study.warm_up,
                    hints: options.map_or(study.hints && is_opt, |options| options.hints),
                    index: study.index,
                    clean_first: study.clean_first && !is_opt,
                }),
                mean: None,
                time: times.map(|times| Time {
                    costly_misses: misses.costly,
                    miss_time: times.total(misses),
                    lru_miss_time: times.total(lru_misses),
                }),
                rtl_misses: None,
                format: summary.format.to_string(),
                lines_skipped: summary.lines_skipped(),
            }
        };
        configs.iter().zip(outcomes).map(row).collect()
    }

    /// For each cache, one row of all the traces. With one trace, those are its own rows.
    pub fn means(traces: &[Vec<Self>]) -> Vec<Self> {
        let of_cache =
            |cache| Self::mean(&traces.iter().map(|rows| &rows[cache]).collect::<Vec<_>>());
        match traces {
            [only] => only.clone(),
            _ => (0..traces[0].len()).map(of_cache).collect(),
        }
    }

    /// Counts are summed, and ratios get their geometric mean, so that each trace weighs the same.
    fn mean(rows: &[&Self]) -> Self {
        let sum = |count: &dyn Fn(&Self) -> u64| {
            rows.iter().map(|row| count(row)).fold(0, u64::saturating_add)
        };
        let mean = |ratio: fn(&Self) -> f64| {
            (rows.iter().map(|row| ratio(row).ln()).sum::<f64>() / rows.len() as f64).exp()
        };
        let vs_lru = |row: &Self| {
            let lru_misses = row.misses.saturating_add_signed(-row.misses_over_lru);
            at_least_one(row.misses) / at_least_one(lru_misses)
        };
        let time = |part: fn(Time) -> u64| sum(&|row| row.time.map_or(0, part));
        let first = rows[0].clone();
        let is_mixed = rows.iter().any(|row| row.format != first.format);
        Self {
            trace: Some(MEAN.into()),
            accesses: sum(&|row| row.accesses),
            misses: sum(&|row| row.misses),
            miss_ratio: mean(|row| at_least_one(row.misses) / row.accesses as f64),
            misses_over_lru: rows.iter().map(|row| row.misses_over_lru).sum(),
            percent_over_lru: 100.0 * (mean(vs_lru) - 1.0),
            demand_misses: sum(&|row| row.demand_misses),
            demand_vs_lru: mean(|row| row.demand_vs_lru),
            studied: first.studied.map(|studied| Studied {
                write_backs: sum(&|row| row.studied.map_or(0, |it| it.write_backs)),
                ..studied
            }),
            mean: Some(Mean {
                traces: rows.len(),
                mean_demand_misses: mean(|row| at_least_one(row.demand_misses)),
                worst_demand_vs_lru: rows.iter().map(|row| row.demand_vs_lru).fold(0.0, f64::max),
            }),
            time: first.time.map(|_| Time {
                costly_misses: time(|it| it.costly_misses),
                miss_time: time(|it| it.miss_time),
                lru_miss_time: time(|it| it.lru_miss_time),
            }),
            rtl_misses: rows.iter().map(|row| row.rtl_misses).sum(),
            format: if is_mixed { "mixed".into() } else { first.format.clone() },
            lines_skipped: sum(&|row| row.lines_skipped),
            ..first
        }
    }

    /// What a cache is judged by: its demand misses, or their mean over several traces.
    pub fn score(&self) -> f64 {
        self.mean.map_or(self.demand_misses as f64, |mean| mean.mean_demand_misses)
    }

    pub fn size_bytes(&self) -> u64 {
        self.line_bytes.saturating_mul((self.sets * self.ways) as u64)
    }

    /// The scheme with its setting, if one was asked for.
    pub fn label(&self) -> String {
        match (self.columns, self.pool, self.signature_bits) {
            (Some(columns), ..) => format!("{} --columns {columns}", self.scheme),
            (_, Some(pool), _) => format!("{} --pool {pool}", self.scheme),
            (.., Some(bits)) => format!("{} --signature-bits {bits}", self.scheme),
            _ if self.shared => format!("{} --shared", self.scheme),
            _ => self.scheme.to_owned(),
        }
    }
}

/// For a ratio or a mean, which a count of zero would wipe out.
fn at_least_one(count: u64) -> f64 {
    count.max(1) as f64
}

fn percent_over(value: u64, baseline: u64) -> f64 {
    100.0 * (value as f64 - baseline as f64) / baseline.max(1) as f64
}

/// A ratio to LRU, as in `-4.2%`.
pub(crate) fn as_change(ratio: f64) -> String {
    format!("{:+.1}%", 100.0 * (ratio - 1.0))
}

/// A heading, and the cell of each row that has one.
type Column = (&'static str, fn(&Row) -> Option<String>);

const CACHE: [Column; 7] = [
    ("trace", |row| row.trace.clone()),
    ("scheme", |row| Some(row.label())),
    ("ways", |row| Some(row.ways.to_string())),
    ("sets", |row| Some(row.sets.to_string())),
    ("line", |row| Some(row.line_bytes.to_string())),
    ("accesses", |row| Some(row.accesses.to_string())),
    ("misses", |row| Some(row.misses.to_string())),
];
const OF_ALL_MISSES: [Column; 3] = [
    ("miss ratio", |row| Some(format!("{:.2}%", 100.0 * row.miss_ratio))),
    ("vs LRU", |row| Some(format!("{:+}", row.misses_over_lru))),
    ("%", |row| Some(format!("{:+.1}%", row.percent_over_lru))),
];
const OF_DEMAND_MISSES: [Column; 2] = [
    ("demand misses", |row| Some(row.demand_misses.to_string())),
    ("vs LRU", |row| Some(as_change(row.demand_vs_lru))),
];
const EXTRAS: [Column; 6] = [
    ("worst", |row| row.mean.map(|mean| as_change(mean.worst_demand_vs_lru))),
    ("write-backs", |row| row.studied.map(|it| it.write_backs.to_string())),
    ("costly misses", |row| row.time.map(|time| time.costly_misses.to_string())),
    ("miss time", |row| row.time.map(|time| time.miss_time.to_string())),
    ("time vs LRU", |row| {
        row.time.map(|it| format!("{:+.1}%", percent_over(it.miss_time, it.lru_miss_time)))
    }),
    ("RTL misses", |row| row.rtl_misses.map(|misses| misses.to_string())),
];

pub(crate) fn table(rows: &[Row]) -> Table {
    let are_all_demands = rows.iter().all(|row| row.misses == row.demand_misses);
    let judged = if are_all_demands { &OF_ALL_MISSES[..] } else { &OF_DEMAND_MISSES };
    let is_filled = |column: &&Column| rows.iter().any(|row| column.1(row).is_some());
    let columns: Vec<&Column> =
        CACHE.iter().chain(judged).chain(&EXTRAS).filter(is_filled).collect();
    let mut table = Table::new(columns.iter().map(|column| column.0));
    for row in rows {
        table.push(columns.iter().map(|column| column.1(row).unwrap_or_default()));
    }
    table
}
