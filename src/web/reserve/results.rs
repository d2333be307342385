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
use crate::web::support::findings::{name_of, percent_text, ratio, series_of};

fn trials_table(trials: &[Trial]) -> Table {
    let mobile = trials.iter().any(|trial| trial.mobile);
    let headings =
        ["reservable", "admit at", "accepted", "pinned hits", "all hits", "others' hits"];
    let of_proxy = ["prefetches", "used", "prefetched bytes"].into_iter().filter(|_| mobile);
    let mut table = Table::new(headings.into_iter().chain(of_proxy));
    for trial in trials {
        let of_proxy = [trial.prefetches, trial.used_prefetches, trial.prefetched_bytes];
        let of_proxy =
            of_proxy.map(|it| if trial.mobile { it.to_string() } else { "-".to_owned() });
        let cells = [
            trial.reservable_bytes.to_string(),
            trial.admit.to_string(),
            trial.accepted_messages.to_string(),
            trial.pinned_hits.to_string(),
            percent_text(trial.hit_ratio),
            trial.others_hit_ratio.map_or("-".to_owned(), percent_text),
        ];
        table.push(cells.into_iter().chain(of_proxy));
    }
    table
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

    fn tables(&self) -> Vec<(String, Table)> {
        vec![("Shares".to_owned(), trials_table(&self.trials))]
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
            summary: None,
        });
        Self { rows: rows.collect(), trials: Vec::new(), limit: None, curve: None }
    }

    pub fn with_replay(study: Study<'a>, reservable: u64) -> Result<Self> {
        let plain = Study { profiles: None, ..study };
        let mut runs = vec![(plain, 0), (plain, reservable)];
        runs.extend(study.profiles.map(|_| (study, reservable)));
        let trials = jobs::run_all(&runs, study.jobs, |(study, bytes)| study.trial(*bytes))?;
        let Trial { hit_ratio, pinned_hits, others_hit_ratio, .. } = trials[trials.len() - 1];
        let unbooked = study.profiles.map_or_else(|| trials[0].clone(), |_| study.trial(0));
        let most_reservable_bytes = study.most_reservable(&unbooked);
        let summary = Summary { hit_ratio, pinned_hits, others_hit_ratio, most_reservable_bytes };

        let mut limit = Table::new(["floor for others", "most reservable", "of the capacity"]);
        let most = most_reservable_bytes.map_or(["none".to_owned(), "-".to_owned()], |bytes| {
            [bytes.to_string(), format!("{:.0}%", 100.0 * ratio(bytes, study.capacity))]
        });
        limit.push([percent_text(study.floor)].into_iter().chain(most));
        let mut answers =
            Self { trials, limit: Some(limit), ..Self::new(study.bookings, reservable) };
        answers.rows.iter_mut().for_each(|row| row.summary = Some(summary));
        Ok(answers)
    }
}

impl Findings for Answers<'_> {
    const TITLE: &'static str = Curve::TITLE;
    const GUIDE: &'static str = Curve::GUIDE;

    fn rows(&self) -> &[impl Serialize] {
        &self.rows
    }

    fn tables(&self) -> Vec<(String, Table)> {
        let mut table = Table::new(["line", "op", "id", "accepted", "URLs held", "reason"]);
        for row in &self.rows {
            table.push([
                row.line.to_string(),
                name_of(row.op),
                quote(row.id.as_bytes()),
                if row.accepted { "yes" } else { "no" }.to_owned(),
                row.urls_held.map_or("-".to_owned(), |held| held.to_string()),
                row.reason.unwrap_or_default().to_owned(),
            ]);
        }
        let mut tables = vec![("Messages".to_owned(), table)];
        if let Some(limit) = &self.limit {
            tables.push(("Hit ratios".to_owned(), trials_table(&self.trials)));
            tables.push(("How much can be booked".to_owned(), limit.clone()));
        }
        tables
    }

    fn charts(&self) -> Vec<Chart> {
        self.curve.iter().flat_map(Curve::charts).collect()
    }
}
