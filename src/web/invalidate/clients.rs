//! Clients that sleep between their reads, and hear the latest report before each.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::history::History;
use super::shape::{Advice, Slot, TIME_BITS};
use super::updates::Updates;
use crate::web::objects::Lru;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Schedule {
    /// The seconds between reports.
    pub period: f64,
    /// The objects that each client can hold.
    pub cache: u64,
    /// A client checks only the copy that it reads, by that copy's own time.
    pub by_query: bool,
}

impl Schedule {
    /// The number of the latest report at `time`. Report 0 is at time 0.
    pub(super) fn report_at(self, time: f64) -> i64 {
        let number = (time / self.period).floor() as i64;
        number.saturating_sub(i64::from(self.time_of(number) > time))
    }

    fn time_of(self, report: i64) -> f64 {
        report as f64 * self.period
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Read {
    pub time: f64,
    pub client: usize,
    pub slot: Slot,
}

#[derive(Debug, Default, Clone, Copy)]
pub(super) struct Wakings {
    pub held: u64,
    pub dropped: u64,
}

#[derive(Debug, Default)]
pub(super) struct Tally {
    pub hits: u64,
    pub stale_reads: u64,
    pub needless_drops: u64,
    /// By the power of two below the number of periods slept.
    pub by_sleep: BTreeMap<u32, Wakings>,
}

#[derive(Default)]
pub(super) struct Outcome {
    /// The three ways to decode the sequences drop the same copies.
    pub with_sequences: Tally,
    pub dropping_all: Tally,
    /// The bits examined by the sequences, the counts and the switch.
    pub examined: [u64; 3],
    /// The same for the baseline, whose report lists the ids that changed in one period.
    pub examined_of_list: u64,
    /// The ids that the baseline's reports list, from the first read to the last.
    pub listed_ids: u64,
    /// The least time for which a report that was heard reached back.
    pub shortest_reach: Option<f64>,
}

/// Each copy has the time of its fetch, and the time at which it was last known to be valid.
type Cache = Lru<(f64, f64)>;

/// When each object last changed, as of the latest report. The tallies check the schemes by it.
#[derive(Default)]
struct Truth(FxHashMap<Slot, f64>);

impl Truth {
    fn changed_after(&self, slot: Slot, time: f64) -> bool {
        self.0.get(&slot).is_some_and(|&changed| changed > time)
    }
}

impl Tally {
    fn wake(
        &mut self,
        cache: &mut Cache,
        periods: u64,
        truth: &Truth,
        mut goes: impl FnMut(Slot) -> bool,
    ) {
        let held = cache.len();
        cache.retain(|slot, &(fetched, _)| {
            let goes = goes(slot);
            self.needless_drops += u64::from(goes && !truth.changed_after(slot, fetched));
            !goes
        });
        let wakings = self.by_sleep.entry(periods.ilog2()).or_default();
        wakings.held += held as u64;
        wakings.dropped += (held - cache.len()) as u64;
    }

    fn read(&mut self, cache: &mut Cache, read: Read, truth: &Truth) {
        match cache.touch(read.slot) {
            Some(&mut (fetched, _)) => {
                self.hits += 1;
                self.stale_reads += u64::from(truth.changed_after(read.slot, fetched));
            }
            None => drop(cache.insert(read.slot, 1, (read.time, read.time), |_| {})),
        }
    }
}

struct Server<'a> {
    schedule: Schedule,
    coming: &'a [(f64, Slot)],
    history: History,
    truth: Truth,
    /// The number of the latest report, its times, and the ids that the baseline's lists.
    report: i64,
    times: Vec<f64>,
    listed: u64,
}

impl Server<'_> {
    /// Moves on to `report`, and says how many ids the baseline has listed on the way.
    fn advance(&mut self, report: i64) -> u64 {
        let schedule = self.schedule;
        let due = self.coming.partition_point(|&(time, _)| time <= schedule.time_of(report));
        let mut listed_on_the_way = 0;
        (self.report, self.listed) = (report, 0);
        for &(time, slot) in self.coming.split_off(..due).unwrap_or_default() {
            let report_before = schedule.report_at(time.next_down());
            if !self.truth.changed_after(slot, schedule.time_of(report_before)) {
                listed_on_the_way += 1;
                self.listed += u64::from(report_before + 1 == report);
            }
            self.truth.0.insert(slot, time);
            self.history.update(slot, time);
        }
        self.times = self.history.times();
        listed_on_the_way
    }
}

struct Client {
    last_heard: i64,
    with_sequences: Cache,
    dropping_all: Cache,
}

impl Outcome {
    fn examine(&mut self, bits: [u64; 3]) {
        self.examined.iter_mut().zip(bits).for_each(|(sum, bits)| *sum += bits);
    }
}

impl Client {
    fn hear(&mut self, server: &Server, outcome: &mut Outcome) {
        let Server { history, truth, report, .. } = server;
        let (shape, periods) = (history.shape, report.abs_diff(self.last_heard));
        let since = server.schedule.time_of(std::mem::replace(&mut self.last_heard, *report));
        outcome.examine([shape.header_bits(); 3]);
        if !server.schedule.by_query {
            let (advice, held) =
                (Advice::for_client(&server.times, since), self.with_sequences.len());
            let mut by_counts = 0;
            outcome.with_sequences.wake(&mut self.with_sequences, periods, truth, |slot| {
                let found = history.judge(slot, advice);
                by_counts += found.bits_examined;
                found.is_marked
            });
            outcome.examine(shape.examined(advice, held, by_counts));
        }
        let missed_one = periods > 1;
        let listed = if missed_one { 0 } else { server.listed * shape.id_bits() };
        outcome.examined_of_list += TIME_BITS + listed;
        let goes = |slot| missed_one || truth.changed_after(slot, since);
        outcome.dropping_all.wake(&mut self.dropping_all, periods, truth, goes);
    }

    /// Checks the copy that is about to be read, if it is older than the latest report.
    fn query(&mut self, slot: Slot, server: &Server, outcome: &mut Outcome) {
        let now = server.schedule.time_of(server.report);
        let copy = self.with_sequences.touch(slot).filter(|(_, valid)| *valid < now);
        let Some((fetched, valid)) = copy else { return };
        let (fetched, since) = (*fetched, std::mem::replace(valid, now));
        let advice = Advice::for_client(&server.times, since);
        let found = server.history.judge(slot, advice);
        outcome.examine(server.history.shape.examined(advice, 1, found.bits_examined));
        let periods = server.report.abs_diff(server.schedule.report_at(since)).max(1);
        let tally = &mut outcome.with_sequences;
        let wakings = tally.by_sleep.entry(periods.ilog2()).or_default();
        wakings.held += 1;
        if found.is_marked {
            wakings.dropped += u64::from(self.with_sequences.remove(slot));
            tally.needless_drops += u64::from(!server.truth.changed_after(slot, fetched));
        }
    }
}

/// `reads` are in order of time, and there is at least one.
pub(super) fn replay(updates: &Updates, reads: &[Read], schedule: Schedule) -> Outcome {
    let mut server = Server {
        schedule,
        coming: &updates.events,
        history: History::new(updates.shape),
        truth: Truth::default(),
        report: 0,
        times: Vec::new(),
        listed: 0,
    };
    server.advance(schedule.report_at(reads[0].time).saturating_sub(1));
    let (mut outcome, mut clients) = (Outcome::default(), FxHashMap::default());
    for &read in reads {
        let report = schedule.report_at(read.time);
        if report != server.report {
            outcome.listed_ids += server.advance(report);
            let reach = schedule.time_of(report) - server.times[updates.shape.top()];
            if reach < outcome.shortest_reach.unwrap_or(f64::INFINITY) {
                outcome.shortest_reach = Some(reach);
            }
        }
        let client = clients.entry(read.client).or_insert_with(|| Client {
            last_heard: report,
            with_sequences: Lru::new(schedule.cache),
            dropping_all: Lru::new(schedule.cache),
        });
        if client.last_heard != report {
            client.hear(&server, &mut outcome);
        }
        if schedule.by_query {
            client.query(read.slot, &server, &mut outcome);
        }
        outcome.with_sequences.read(&mut client.with_sequences, read, &server.truth);
        outcome.dropping_all.read(&mut client.dropping_all, read, &server.truth);
    }
    outcome
}

#[cfg(test)]
mod tests {
    use super::super::shape::Shape;
    use super::*;

    fn outcome(objects: u32, events: Vec<(f64, Slot)>, reads: &[Read], by_query: bool) -> Outcome {
        let mut updates = Updates::none(Shape::new(objects, None), 0);
        updates.events = events;
        replay(&updates, reads, Schedule { period: 10.0, cache: 8, by_query })
    }

    #[test]
    fn a_sleeper_keeps_what_did_not_change_and_the_baseline_does_not() {
        let reads = [(1.0, 0), (2.0, 5), (3.0, 9), (41.0, 0), (42.0, 5), (43.0, 9), (50.0, 9)];
        let reads = reads.map(|(time, slot)| Read { time, client: 0, slot });
        let outcome = outcome(16, vec![(15.0, 5), (16.0, 5), (45.0, 2)], &reads, false);
        let counts = |tally: &Tally| (tally.hits, tally.needless_drops);
        assert_eq!(
            (counts(&outcome.with_sequences), counts(&outcome.dropping_all)),
            ((3, 0), (1, 2))
        );
        assert_eq!((outcome.listed_ids, outcome.examined_of_list), (2, 32 + 32 + 4));
        // Twice the six times and all 30 bits.
        assert_eq!(outcome.examined[0], 2 * (192 + 30));
    }

    #[test]
    fn the_tally_sees_a_stale_read() {
        let (mut tally, mut cache, mut truth) = (Tally::default(), Lru::new(1), Truth::default());
        let read = Read { time: 1.0, client: 0, slot: 0 };
        tally.read(&mut cache, read, &truth);
        truth.0.insert(0, 2.0);
        tally.read(&mut cache, read, &truth);
        assert_eq!(tally.stale_reads, 1);
    }

    #[test]
    fn no_read_is_stale_though_updates_reads_and_reports_tie() {
        let mut random = fastrand::Rng::with_seed(1);
        for (objects, by_query) in
            [1, 2, 3, 7, 16, 50, 200].into_iter().flat_map(|it| [(it, false), (it, true)])
        {
            let (mut now, mut events, mut reads) = (-40.0, Vec::new(), Vec::new());
            for _ in 0..3000 {
                now += [0.0, 0.0, 5.0, 10.0][random.usize(..4)];
                let slot = (random.f64().powi(3) * f64::from(objects)) as Slot;
                match random.u8(..3) {
                    0 => events.push((now, slot)),
                    _ => reads.push(Read { time: now, client: random.usize(..4), slot }),
                }
            }
            let Outcome { with_sequences, dropping_all, .. } =
                outcome(objects, events, &reads, by_query);
            assert_eq!((with_sequences.stale_reads, dropping_all.stale_reads), (0, 0));
            assert!(with_sequences.hits > 100 && with_sequences.hits > dropping_all.hits);
        }
    }
}
