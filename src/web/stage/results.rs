//! What each algorithm stores at each rate.

use serde::Serialize;

use super::algorithm::{Algorithm, Buffer, FrameRate, Link};
use super::frames::Title;
use super::plays::{Outcome, Plays};
use crate::common::report::{Axis, Chart, Table};
use crate::web::support::Findings;
use crate::web::support::findings::{name_of, percent_text, ratio, series_of};

/// The curves run from an eighth of the mean rate to four times it, in half octaves.
const CURVE_STEPS: std::ops::RangeInclusive<i32> = -6..=4;

#[derive(Debug, Clone, Serialize)]
struct Row {
    algorithm: Algorithm,
    rate: u64,
    stored_bytes: u64,
    utilisation: f64,
    stored_share: f64,
    /// What `oc` stores with no bound on its buffer.
    least_bytes: u64,
    #[serde(flatten)]
    plays: Option<Outcome>,
}

pub(crate) struct Staging<'a> {
    titles: &'a [Title],
    fps: FrameRate,
    buffer: Buffer,
    /// One for each rate and algorithm, over all the titles.
    staged: Vec<Row>,
    /// The same again for each capacity and policy, if there are plays.
    played: Vec<Row>,
}

impl<'a> Staging<'a> {
    pub fn new(
        titles: &'a [Title],
        fps: FrameRate,
        buffer: Buffer,
        rates: &[u64],
        plays: Option<&Plays>,
    ) -> Self {
        let mut staging = Self { titles, fps, buffer, staged: Vec::new(), played: Vec::new() };
        staging.staged = rates.iter().flat_map(|&rate| staging.at_rate(rate)).collect();
        for (row, plays) in staging.staged.iter().filter_map(|row| Some((row, plays?))) {
            let (link, buffer) = (Link::new(row.rate, fps), row.algorithm.buffer(buffer));
            let outcomes = plays.outcomes(titles, link, buffer).into_iter();
            staging.played.extend(outcomes.map(|it| Row { plays: Some(it), ..row.clone() }));
        }
        staging
    }

    fn frames(&self) -> usize {
        self.titles.iter().map(|title| title.frames.len()).sum()
    }

    fn bytes(&self) -> u64 {
        self.titles.iter().map(Title::bytes).sum()
    }

    fn mean_rate(&self) -> f64 {
        8.0 * self.bytes() as f64 * self.fps.per_second() / self.frames() as f64
    }

    pub fn summary(&self) -> String {
        let (frames, bytes, rate) = (self.frames(), self.bytes(), self.mean_rate());
        format!("Frames: {frames}. Bytes: {bytes}. Mean rate: {rate:.0} bit/s.")
    }

    fn at_rate(&self, rate: u64) -> [Row; 2] {
        let stage = |buffer| {
            let each =
                self.titles.iter().map(|it| Link::new(rate, self.fps).stage(&it.frames, buffer));
            each.fold((0, 0.0), |sums, (stored, periods)| (sums.0 + stored, sums.1 + periods))
        };
        let least_bytes = stage(Buffer::UNLIMITED).0;
        [Algorithm::Cc, Algorithm::Oc].map(|algorithm| {
            let (stored_bytes, busy_periods) = stage(algorithm.buffer(self.buffer));
            Row {
                algorithm,
                rate,
                stored_bytes,
                utilisation: busy_periods / self.frames() as f64,
                stored_share: ratio(stored_bytes, self.bytes()),
                least_bytes,
                plays: None,
            }
        })
    }

    fn outcomes(&self) -> impl Iterator<Item = (&Row, &Outcome)> {
        self.played.iter().filter_map(|row| Some((row, row.plays.as_ref()?)))
    }

    fn plays_chart(&self, rate: u64) -> Chart {
        let point = |(row, outcome): (&Row, &Outcome)| {
            let name = format!("{}, {}", name_of(row.algorithm), outcome.policy);
            (name, outcome.capacity_bytes as f64, 100.0 * outcome.byte_hit_ratio)
        };
        let series = series_of(self.outcomes().filter(|(row, _)| row.rate == rate).map(point));
        let (x, y) = (Axis::log2("capacity (bytes)"), Axis::linear("% of staged bytes"));
        Chart::lines(format!("Byte hit ratio at {rate} bit/s"), x, y, series)
    }
}

impl Findings for Staging<'_> {
    const TITLE: &'static str = "Staging video";
    const GUIDE: &'static str = "\
        How much of a video must the proxy store for no frame to be late? Under cc it stores the \
        part of each frame that the link cannot send in one frame's time. Under oc the link also \
        fetches ahead while frames are small.";

    fn rows(&self) -> &[impl Serialize] {
        if self.played.is_empty() { &self.staged[..] } else { &self.played[..] }
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        let staging = Table::of(
            &self.staged,
            &[
                ("algorithm", |it| name_of(it.algorithm)),
                ("bit/s", |it| it.rate.to_string()),
                ("stored bytes", |it| it.stored_bytes.to_string()),
                ("stored", |it| percent_text(it.stored_share)),
                ("utilisation", |it| percent_text(it.utilisation)),
                ("least possible", |it| it.least_bytes.to_string()),
            ],
        );
        let plays = Table::of(
            &self.outcomes().collect::<Vec<_>>(),
            &[
                ("algorithm", |(row, _)| name_of(row.algorithm)),
                ("bit/s", |(row, _)| row.rate.to_string()),
                ("policy", |(_, it)| it.policy.to_owned()),
                ("capacity", |(_, it)| it.capacity_bytes.to_string()),
                ("hit ratio", |(_, it)| percent_text(it.hit_ratio)),
                ("byte hit ratio", |(_, it)| percent_text(it.byte_hit_ratio)),
            ],
        );
        [("Staging", staging), ("Plays", plays)]
            .into_iter()
            .filter(|it| !it.1.rows.is_empty())
            .collect()
    }

    fn charts(&self) -> Vec<Chart> {
        let rate = |step| (self.mean_rate() * 2_f64.powf(f64::from(step) / 2.0)).max(1.0) as u64;
        let swept = CURVE_STEPS.flat_map(|step| self.at_rate(rate(step)));
        let rows: Vec<Row> = swept.chain(self.staged.iter().cloned()).collect();
        let curve = |title, unit, value: fn(&Row) -> f64| {
            let point = |row: &Row| (name_of(row.algorithm), row.rate as f64, 100.0 * value(row));
            let series = series_of(rows.iter().map(point));
            Chart::lines(title, Axis::log("link (bit/s)"), Axis::linear(unit), series)
        };
        let curves = [
            curve("Stored at the proxy", "% of the video", |row| row.stored_share),
            curve("Utilisation", "% of the link", |row| row.utilisation),
        ];
        let plays = self.staged.iter().step_by(2).map(|row| self.plays_chart(row.rate));
        curves.into_iter().chain(plays).collect()
    }
}
