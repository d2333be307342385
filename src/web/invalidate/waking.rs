//! The report that follows the last update: its levels, and what one waking client drops.

use serde::Serialize;

use super::report::Report;
use super::shape::Advice;
use super::updates::{Id, Updates};
use crate::common::error::{Error, Result};
use crate::common::input::quote;
use crate::common::report::{Axis, Chart, Series, Table};
use crate::web::support::Findings;
use crate::web::support::findings::or_dash;

const CURVE_POINTS: u32 = 48;

/// What a client loses, against how long before the last update it last listened.
fn sleep_chart(updates: &Updates, report: &Report) -> Chart {
    let shape = report.shape;
    let times: Vec<f64> = updates.latest_of_each().iter().rev().map(|&(time, _)| time).collect();
    let (&first, &last) = times.first().zip(times.last()).unwrap_or((&0.0, &0.0));
    // A little past the point at which everything goes.
    let longest = 1.25 * (last - report.times[shape.top()].max(first));
    let sleeps = (0..=CURVE_POINTS).map(|step| longest * f64::from(step) / f64::from(CURVE_POINTS));
    let curve = |name, count: &dyn Fn(f64) -> usize| {
        let percent = |sleep| 100.0 * count(last - sleep) as f64 / shape.objects as f64;
        Series::new(name, sleeps.clone().map(|sleep| (sleep, percent(sleep))))
    };
    let dropped = |since| match Advice::for_client(&report.times, since) {
        Advice::KeepAll => 0,
        Advice::Use(level) => shape.room(level).min(times.len()),
        Advice::DropAll => shape.objects,
    };
    let changed = |since| times.len() - times.partition_point(|&time| time <= since);
    let series = vec![curve("dropped", &dropped), curve("changed", &changed)];
    let (x, y) = (Axis::linear("asleep before the last update (s)"), Axis::linear("% of objects"));
    Chart::lines("What a sleep costs", x, y, series)
}

#[derive(Serialize)]
struct Dropped {
    id: Id,
}

pub(crate) struct Waking<'a> {
    updates: &'a Updates,
    report: Report,
    rows: Vec<Dropped>,
    pub verdict: String,
}

impl<'a> Waking<'a> {
    /// Each of `cached` has the time at which it was last known to be valid.
    pub fn new(updates: &'a mut Updates, since: f64, cached: &[(&str, f64)]) -> Result<Self> {
        let report = Report::new(&updates.history());
        let mut dropped = if cached.is_empty() { report.dropped(since) } else { Vec::new() };
        for &(id, time) in cached {
            let refusal = |why| Error::Input(format!("--cached {}: {why}", quote(id.as_bytes())));
            let slot = updates.slot(id.trim()).map_err(refusal)?;
            dropped.extend(report.drops(slot, time).then_some(slot));
        }
        dropped.sort_unstable();
        dropped.dedup();
        let oldest = report.times[report.shape.top()];
        let verdict = match Advice::for_client(&report.times, since) {
            _ if cached.iter().any(|&(_, time)| time != since) => {
                format!("Each copy is judged by its own time. Objects dropped: {}.", dropped.len())
            }
            Advice::KeepAll => "Nothing has changed since, so the client drops nothing.".to_owned(),
            Advice::Use(level) => {
                format!("The client uses level {level}. Objects dropped: {}.", dropped.len())
            }
            Advice::DropAll => {
                format!("The report reaches back only to {oldest}, so the client drops everything.")
            }
        };
        let rows = updates.ids(&dropped).into_iter().map(|id| Dropped { id }).collect();
        Ok(Self { updates, report, rows, verdict })
    }
}

impl Findings for Waking<'_> {
    const TITLE: &'static str = "What a waking client drops";
    const GUIDE: &'static str = "\
        A client that wakes drops all that the shortest sequence which reaches back to its sleep \
        marks. That is up to twice as much as has changed, or everything if no sequence reaches \
        so far.";

    fn rows(&self) -> &[impl Serialize] {
        &self.rows
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        let id = |row: &Dropped| match &row.id {
            Id::Number(number) => number.to_string(),
            Id::Name(name) => quote(name.as_bytes()),
        };
        vec![("Dropped", Table::of(&self.rows, &[("dropped id", id)]))]
    }

    fn charts(&self) -> Vec<Chart> {
        vec![sleep_chart(self.updates, &self.report)]
    }
}

#[derive(Serialize)]
struct Level {
    level: usize,
    bits: String,
    /// Null while the level marks every update that there has been.
    time: Option<f64>,
    counts: String,
}

pub(crate) struct Levels<'a> {
    updates: &'a Updates,
    report: Report,
    rows: Vec<Level>,
}

impl<'a> Levels<'a> {
    pub fn new(updates: &'a Updates) -> Self {
        let report = Report::new(&updates.history());
        let row = |level| {
            let sequence = report.sequence(level);
            Level {
                level,
                bits: sequence.bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect(),
                time: Some(report.times[level]).filter(|time| time.is_finite()),
                counts: sequence.counts.iter().map(usize::to_string).collect::<Vec<_>>().join(" "),
            }
        };
        Self { updates, rows: report.shape.levels().rev().map(row).collect(), report }
    }
}

impl Findings for Levels<'_> {
    const TITLE: &'static str = "An invalidation report";
    const GUIDE: &'static str = "\
        The top level has a bit for each object, and marks the latest updates. Each level below \
        has a bit for each 1 above it, and marks the later half. A level serves the clients that \
        listened at its time or later.";

    fn rows(&self) -> &[impl Serialize] {
        &self.rows
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        let table = Table::of(
            &self.rows,
            &[
                ("level", |it| it.level.to_string()),
                ("bits", |it| quote(it.bits.as_bytes())),
                ("time", |it| or_dash(it.time)),
                ("counts", |it| quote(it.counts.as_bytes())),
            ],
        );
        vec![("Levels", table)]
    }

    fn charts(&self) -> Vec<Chart> {
        vec![sleep_chart(self.updates, &self.report)]
    }
}
