//! The schemes side by side, on a log of reads.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::clients::{Outcome, Read, Schedule, Tally, Wakings, replay};
use super::shape::{Slot, TIME_BITS};
use super::updates::Updates;
use crate::common::error::{Error, Result, refuse};
use crate::common::input::quote;
use crate::common::report::{Axis, Chart, Series, Table};
use crate::web::support::Findings;
use crate::web::support::findings::{percent_text, ratio};
use crate::web::support::log::Log;
use crate::web::support::sheet::whole_number;

/// So that the bits sent can be counted.
const MAX_REPORTS: u64 = 10_000_000_000;

#[derive(Debug, Serialize)]
struct Row {
    scheme: &'static str,
    reads: u64,
    hits: u64,
    hit_ratio: f64,
    stale_reads: u64,
    drops: u64,
    needless_drops: u64,
    reports: u64,
    bits_sent: u64,
    bits_examined: u64,
    /// The longest sleep that never cost the whole cache; null if no report ran out of room.
    safe_sleep_s: Option<f64>,
}

pub(crate) struct Comparison {
    rows: Vec<Row>,
    outcome: Outcome,
    period: f64,
}

fn reads_of(log: &Log, updates: &mut Updates, notes: &mut Vec<String>) -> Result<Vec<Read>> {
    let has_numbers = log.trace.names.iter().any(|name| whole_number(&name.text()).is_some());
    let first_rank = updates.first_number().filter(|_| !has_numbers);
    notes.extend(first_rank.map(|first| {
        format!(
            "The updates have numbers and the log has names, so its objects are numbered from \
             {first}, in the order of their first reads."
        )
    }));
    let mut slots = Vec::with_capacity(log.trace.object_count());
    let mut reads = Vec::with_capacity(log.trace.requests.len());
    for ((request, time, client), line) in log.requests().zip(&log.timeline.lines) {
        if request.object as usize == slots.len() {
            let id = log.trace.name(request.object);
            let rank = first_rank.map(|first| (first + u64::from(request.object)).to_string());
            slots.push(updates.slot(rank.as_deref().unwrap_or(&id)).map_err(|why| {
                let (source, id) = (&log.timeline.source, quote(id.as_bytes()));
                Error::Input(format!("{source}, line {line}: `{id}`: {why}"))
            })?);
        }
        reads.push(Read { time, client, slot: slots[request.object as usize] });
    }
    Ok(reads)
}

/// A warning if the two files cannot be about the same server.
fn mismatch(updates: &Updates, reads: &[Read], (first, last): (f64, f64)) -> Option<String> {
    if !updates.events.iter().any(|(time, _)| (first..=last).contains(time)) {
        return Some(format!(
            "No update lies between the first read, at {first}, and the last, at {last}."
        ));
    }
    let updated: FxHashSet<Slot> = updates.events.iter().map(|&(_, slot)| slot).collect();
    let is_apart = !reads.iter().any(|read| updated.contains(&read.slot));
    is_apart.then(|| "No update is to an object of the log. Write ids as it does.".to_owned())
}

impl Comparison {
    pub fn new(
        updates: &mut Updates,
        log: &Log,
        schedule: Schedule,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let (reads, (first, last), shape) =
            (reads_of(log, updates, notes)?, log.span(), updates.shape);
        let reports =
            schedule.report_at(last).abs_diff(schedule.report_at(first)).saturating_add(1);
        if reports > MAX_REPORTS {
            refuse!("the log spans more than 10^10 reports. Raise --period");
        }
        let outcome = replay(updates, &reads, schedule);
        let row = |scheme, tally: &Tally, bits_sent, bits_examined, safe_sleep_s| Row {
            scheme,
            reads: reads.len() as u64,
            hits: tally.hits,
            hit_ratio: ratio(tally.hits, reads.len() as u64),
            stale_reads: tally.stale_reads,
            drops: tally.by_sleep.values().map(|wakings| wakings.dropped).sum(),
            needless_drops: tally.needless_drops,
            reports,
            bits_sent,
            bits_examined,
            safe_sleep_s,
        };
        let Outcome { with_sequences, dropping_all, examined, shortest_reach, .. } = &outcome;
        let decoding = |scheme, with_counts, examined| {
            let sent = reports * shape.report_bits(with_counts);
            row(scheme, with_sequences, sent, examined, *shortest_reach)
        };
        let listed = reports * TIME_BITS + outcome.listed_ids * shape.id_bits();
        let rows = vec![
            decoding("bit-sequences", false, examined[0]),
            decoding("bit-counts", true, examined[1]),
            decoding("switch", true, examined[2]),
            row("drop-all", dropping_all, listed, outcome.examined_of_list, Some(schedule.period)),
        ];
        notes.extend(mismatch(updates, &reads, log.span()));
        Ok(Self { rows, outcome, period: schedule.period })
    }
}

impl Findings for Comparison {
    const TITLE: &'static str = "Invalidation reports";
    const GUIDE: &'static str = "\
        What does a sleeping client keep, and what do the reports cost? The first three schemes \
        drop the same copies, and differ in the bits sent and read. The baseline, drop-all, \
        empties the cache of a client that missed a report. A drop is needless if the copy was \
        current, and a safe sleep never costs the whole cache.";

    fn rows(&self) -> &[impl Serialize] {
        &self.rows
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        let table = Table::of(
            &self.rows,
            &[
                ("scheme", |it| it.scheme.to_owned()),
                ("hit ratio", |it| percent_text(it.hit_ratio)),
                ("stale", |it| it.stale_reads.to_string()),
                ("drops", |it| it.drops.to_string()),
                ("needless", |it| it.needless_drops.to_string()),
                ("bits sent", |it| it.bits_sent.to_string()),
                ("bits examined", |it| it.bits_examined.to_string()),
                ("safe sleep", |it| {
                    it.safe_sleep_s.map_or("any".into(), |it| format!("{it:.0} s"))
                }),
            ],
        );
        vec![("Results", table)]
    }

    fn charts(&self) -> Vec<Chart> {
        let kept = |name, tally: &Tally| {
            let point = |(&power, wakings): (&u32, &Wakings)| {
                let kept = 1.0 - ratio(wakings.dropped, wakings.held);
                (self.period * 2_f64.powi(power as i32), 100.0 * kept)
            };
            Series::new(name, tally.by_sleep.iter().map(point))
        };
        let series = vec![
            kept("bit-sequences", &self.outcome.with_sequences),
            kept("drop-all", &self.outcome.dropping_all),
        ];
        let (x, y) = (Axis::log("asleep for at least (s)"), Axis::linear("% of copies"));
        vec![Chart::lines("Kept on waking", x, y, series)]
    }
}
