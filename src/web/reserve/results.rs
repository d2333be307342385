//! The reply to each message, and what the bookings cost everyone else.

use serde::Serialize;

use super::desk::decide;
use super::messages::{Bookings, Op};
use super::study::{Study, Trial};
use crate::common::error::Result;
use crate::common::input::quote;
use crate::common::jobs;
use crate::common::report::{Axis, Chart, Series, Table};
use crate::web::support::Findings;
use crate::web::support::findings::{name_of, or_dash, percent_text, ratio, series_of};

fn trials_table(trials: &[Trial]) -> Table {
    let table = Table::of(
        trials,
        &[
            ("reservable", |it| it.reservable_bytes.to_string()),
            ("admit at", |it| it.admit.to_string()),
            ("accepted", |it| it.accepted_messages.to_string()),
            ("pinned hits", |it| it.pinned_hits.to_string()),
            ("stale", |it| or_dash(it.stale_pinned_hits)),
            ("all hits", |it| percent_text(it.hit_ratio)),
            ("others' hits", |it| or_dash(it.others_hit_ratio.map(percent_text))),
            ("prefetches", |it| or_dash(it.mobile.then_some(it.prefetches))),
            ("used", |it| or_dash(it.mobile.then_some(it.used_prefetches))),
            ("prefetched bytes", |it| or_dash(it.mobile.then_some(it.prefetched_bytes))),
        ],
    );
    table.without_dashes()
}

/// The others' hit ratio at each reservable share.
pub(crate) struct Curve {
    trials: Vec<Trial>,
    capacity: u64,
    floor: f64,
}

impl Curve {
    pub fn new(study: Study) -> Result<Self> {
        Ok(Self { trials: study.curve()?, capacity: study.capacity, floor: study.floor })
    }
}

impl Findings for Curve {
    const TITLE: &'static str = "Cache-on-Demand";
    const GUIDE: &'static str = "\
        How much of the cache can be booked before everyone else's hit ratio falls below a \
        floor? A booking is accepted if it fits in the reservable part at every instant, and its \
        URLs then always hit. Everyone else asks for the other URLs, from the rest of the cache, \
        which admits an object at its first, second or third request.";

    fn rows(&self) -> &[impl Serialize] {
        &self.trials
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        vec![("Shares", trials_table(&self.trials))]
    }

    fn charts(&self) -> Vec<Chart> {
        let curves = |value: fn(&Trial) -> Option<f64>| {
            let point = |trial: &Trial| {
                let share = 100.0 * ratio(trial.reservable_bytes, self.capacity);
                Some((format!("admit at {}", trial.admit), share, 100.0 * value(trial)?))
            };
            series_of(self.trials.iter().filter_map(point))
        };
        let chart = |title, series| {
            let x = Axis::linear("reservable (% of the capacity)");
            Chart::lines(title, x, Axis::linear("% of requests"), series)
        };
        let mut others = curves(|trial| trial.others_hit_ratio);
        others.push(Series::new("floor", [0.0, 100.0].map(|share| (share, 100.0 * self.floor))));
        vec![
            chart("Hit ratio of everyone else", others),
            chart("Hit ratio of all", curves(|trial| Some(trial.hit_ratio))),
        ]
    }
}

/// What a replay adds to every row, as the rows are flat.
#[derive(Debug, Clone, Copy, Serialize)]
struct Summary {
    hit_ratio: f64,
    pinned_hits: u64,
    stale_pinned_hits: Option<u64>,
    others_hit_ratio: Option<f64>,
    most_reservable_bytes: Option<u64>,
}

#[derive(Serialize)]
struct Row<'a> {
    id: &'a str,
    accepted: bool,
    op: Op,
    line: u64,
    urls_held: Option<usize>,
    reason: Option<&'static str>,
    /// These three need a log, and the last two are the reply to a `log` message.
    fetched_bytes: Option<u64>,
    logged_requests: Option<u64>,
    logged_hits: Option<u64>,
    #[serde(flatten)]
    summary: Option<Summary>,
}

pub(crate) struct Answers<'a> {
    rows: Vec<Row<'a>>,
    /// The baseline with nothing set aside, and then what was asked for.
    trials: Vec<Trial>,
    limit: Option<Table>,
    pub curve: Option<Curve>,
}

impl<'a> Answers<'a> {
    pub fn new(bookings: &'a Bookings, reservable: u64) -> Self {
        let replies = bookings.messages.iter().zip(decide(bookings, reservable).replies);
        let rows = replies.map(|(message, reply)| Row {
            id: &message.id,
            accepted: reply.is_ok(),
            op: message.op,
            line: message.line,
            urls_held: reply.ok(),
            reason: reply.err(),
            fetched_bytes: None,
            logged_requests: None,
            logged_hits: None,
            summary: None,
        });
        Self { rows: rows.collect(), trials: Vec::new(), limit: None, curve: None }
    }

    pub fn with_replay(study: Study<'a>, reservable: u64) -> Result<Self> {
        let plain = Study { profiles: None, ..study };
        let mut runs = vec![(plain, 0), (plain, reservable)];
        runs.extend(study.profiles.map(|_| (study, reservable)));
        let trials = jobs::run_all(&runs, study.jobs, |(study, bytes)| study.trial(*bytes))?;
        let Trial { hit_ratio, pinned_hits, stale_pinned_hits, others_hit_ratio, logs, .. } =
            trials[trials.len() - 1].clone();
        let unbooked = study.profiles.map_or_else(|| trials[0].clone(), |_| study.trial(0));
        let most_reservable_bytes = study.most_reservable(&unbooked);
        let summary = Summary {
            hit_ratio,
            pinned_hits,
            stale_pinned_hits,
            others_hit_ratio,
            most_reservable_bytes,
        };

        let mut limit = Table::new(["floor for others", "most reservable", "of the capacity"]);
        let most = most_reservable_bytes.map_or(["none".to_owned(), "-".to_owned()], |bytes| {
            [bytes.to_string(), format!("{:.0}%", 100.0 * ratio(bytes, study.capacity))]
        });
        limit.push([percent_text(study.floor)].into_iter().chain(most));
        let mut answers =
            Self { trials, limit: Some(limit), ..Self::new(study.bookings, reservable) };
        let fetched = decide(study.bookings, reservable).fetched_bytes;
        for (index, (row, bytes)) in answers.rows.iter_mut().zip(fetched).enumerate() {
            (row.summary, row.fetched_bytes) = (Some(summary), Some(bytes));
            if row.op == Op::Log && row.accepted {
                [row.logged_requests, row.logged_hits] =
                    logs.get(&index).unwrap_or(&[0; 2]).map(Some);
            }
        }
        Ok(answers)
    }
}

impl Findings for Answers<'_> {
    const TITLE: &'static str = Curve::TITLE;
    const GUIDE: &'static str = Curve::GUIDE;

    fn rows(&self) -> &[impl Serialize] {
        &self.rows
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        let table = Table::of(
            &self.rows,
            &[
                ("line", |it| it.line.to_string()),
                ("op", |it| name_of(it.op)),
                ("id", |it| quote(it.id.as_bytes())),
                ("accepted", |it| if it.accepted { "yes" } else { "no" }.to_owned()),
                ("URLs held", |it| or_dash(it.urls_held)),
                ("bytes fetched", |it| or_dash(it.fetched_bytes)),
                ("logged requests", |it| or_dash(it.logged_requests)),
                ("hits", |it| or_dash(it.logged_hits)),
                ("reason", |it| it.reason.unwrap_or_default().to_owned()),
            ],
        );
        let mut tables = vec![("Messages", table.without_dashes())];
        if let Some(limit) = &self.limit {
            tables.push(("Hit ratios", trials_table(&self.trials)));
            tables.push(("How much can be booked", limit.clone()));
        }
        tables
    }

    fn charts(&self) -> Vec<Chart> {
        self.curve.iter().flat_map(Curve::charts).collect()
    }
}
