//! A request log with its clients, and with times that never go back.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::times::{Serials, duration};
use crate::common::error::{Result, refuse};
use crate::web::objects::{self, Object, ReadOptions, Request, Timeline, Trace};

/// A server writes a line when the request ends, and stamps it with when it began.
const SERVER_DISORDER_SECONDS: f64 = 60.0;

#[derive(Debug, Clone, clap::Args)]
pub(crate) struct LogOptions {
    #[command(flatten)]
    read: ReadOptions,

    /// How far a line's time may lie before an earlier line's; it then takes that line's time
    /// [default: 60s in a server's log, or else 0]
    #[arg(long, value_parser = duration, value_name = "TIME", help_heading = "Input")]
    disorder: Option<f64>,

    #[command(flatten)]
    pub serials: Serials,
}

impl LogOptions {
    /// The files that are read beside the log.
    pub fn tables(&self) -> impl Iterator<Item = &PathBuf> {
        self.read.tables()
    }
}

pub(crate) struct Log {
    pub trace: Trace,
    pub timeline: Timeline,
}

impl Log {
    /// Reads a log whose times, if it has any, are not yet checked.
    pub fn read(path: &Path, options: &LogOptions, notes: &mut Vec<String>) -> Result<Self> {
        let (trace, timeline, found) = objects::read_timed(path, &options.read)?;
        notes.extend(found);
        notes.push(objects::summary(&trace));
        Ok(Self { trace, timeline })
    }

    /// Reads a log that must have times.
    pub fn read_timed(path: &Path, options: &LogOptions, notes: &mut Vec<String>) -> Result<Self> {
        let mut log = Self::read(path, options, notes)?;
        if !log.has_times() {
            let name = &log.timeline.source;
            refuse!("{name} has no times. Give a server's log, or a CSV with a `time` column");
        }
        log.level_times(options, notes)?;
        Ok(log)
    }

    pub fn has_times(&self) -> bool {
        !self.timeline.seconds.is_empty()
    }

    /// Keeps the order of the lines, so that every replay meets the requests as `objects` does.
    pub fn level_times(&mut self, options: &LogOptions, notes: &mut Vec<String>) -> Result<()> {
        if !self.timeline.has_time_unit {
            options.serials.check(&self.timeline.source, self.span())?;
            self.timeline
                .seconds
                .iter_mut()
                .for_each(|time| *time = options.serials.seconds(*time));
        }
        let Timeline { source, seconds, lines, is_server_log, .. } = &mut self.timeline;
        let usual = if *is_server_log { SERVER_DISORDER_SECONDS } else { 0.0 };
        let (mut latest, mut moved) = (0, 0);
        for at in 1..seconds.len() {
            let early_by = seconds[latest] - seconds[at];
            if early_by > options.disorder.unwrap_or(usual) {
                refuse!(
                    "{source}, line {}: the times are out of order: this is {early_by:.3} s earlier \
                     than line {}. Sort the log by time, or raise --disorder",
                    lines[at],
                    lines[latest]
                );
            }
            match early_by > 0.0 {
                true => (seconds[at], moved) = (seconds[latest], moved + 1),
                false => latest = at,
            }
        }
        if moved > 0 {
            notes.push(format!(
                "Requests out of order, which take an earlier line's time: {moved}."
            ));
        }
        Ok(())
    }

    /// Each request with its time in seconds and its client's number.
    pub fn requests(&self) -> impl Iterator<Item = (Request, f64, usize)> {
        let Timeline { seconds, clients, .. } = &self.timeline;
        let timed = self.trace.requests.iter().zip(seconds).zip(clients);
        timed.map(|((&request, &seconds), &client)| (request, seconds, client as usize))
    }

    /// The times of the first request and the last.
    pub fn span(&self) -> (f64, f64) {
        let seconds = &self.timeline.seconds;
        (seconds[0], seconds[seconds.len() - 1])
    }

    pub fn objects_by_name(&self) -> FxHashMap<String, Object> {
        (0..).zip(&self.trace.names).map(|(object, name)| (name.text().into(), object)).collect()
    }

    /// Each object's size at its first request.
    pub fn first_sizes(&self) -> Vec<u64> {
        let mut sizes = Vec::with_capacity(self.trace.object_count());
        for request in &self.trace.requests {
            if request.object as usize == sizes.len() {
                sizes.push(request.size);
            }
        }
        sizes
    }
}

#[cfg(test)]
pub(crate) mod testing {
    use super::Log;
    use crate::web::objects::{Name, Parameters, Policy, Request, Setup};

    /// From words of the form `time/client/name/size`, where a client is a small number.
    pub fn log(requests: &str) -> Log {
        let mut log = Log { trace: Default::default(), timeline: Default::default() };
        for (time, word) in (0..).zip(requests.split_whitespace()) {
            let [seconds, client, name, size] = word.split('/').collect::<Vec<_>>()[..] else {
                panic!("{word} is not a request");
            };
            let (names, name) = (&mut log.trace.names, Name::Text(name.as_bytes().into()));
            let object = names.iter().position(|known| *known == name).unwrap_or_else(|| {
                names.push(name);
                names.len() - 1
            });
            let size = size.parse().unwrap();
            log.trace.requests.push(Request { object: object as u32, time, size });
            log.timeline.seconds.push(seconds.parse().unwrap());
            log.timeline.clients.push(client.parse().unwrap());
        }
        let last_client = log.timeline.clients.iter().max().copied().unwrap_or(0);
        log.timeline.client_names = (0..=last_client.into()).map(Name::Number).collect();
        log
    }

    /// Bursts of skewed requests from 6 clients, for 60 objects whose sizes now and then change.
    pub fn random_requests(seed: u64, count: usize) -> Vec<String> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut sizes: Vec<u64> = (0..60).map(|_| random.u64(..400)).collect();
        let mut now = 0;
        let request = |_| {
            now += if random.u8(..20) == 0 { random.u32(..9000) } else { random.u32(..3) };
            let object = (random.f64().powi(2) * 60.0) as usize;
            sizes[object] += u64::from(random.u8(..30) == 0);
            format!("{now}/{}/{object}/{}", random.u8(..6), sizes[object])
        };
        (0..count).map(request).collect()
    }

    pub fn random_log(seed: u64) -> Log {
        log(&random_requests(seed, 1500).join(" "))
    }

    /// The misses and missed bytes that `objects` finds.
    pub fn misses_under(policy: Policy, log: &Log, capacity: u64) -> (u64, u64) {
        let parameters = &Parameters::default();
        let totals = policy.run(Setup { trace: &log.trace, parameters, capacity });
        (totals.misses, totals.missed_bytes)
    }
}
