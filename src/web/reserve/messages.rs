//! Reads the bookings: one Cache-on-Demand message a row.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::common::error::{Result, refuse};
use crate::common::size::parse_bytes;
use crate::web::objects::Object;
use crate::web::support::log::Log;
use crate::web::support::sheet::{Sheet, whole_number};
use crate::web::support::times::{RisingTimes, Serials};

const MAX_MESSAGES: usize = 10_000_000;
const BOOKINGS: Sheet<7> = Sheet {
    columns: [
        &["time", "timestamp"],
        &["op", "operation"],
        &["id"],
        &["bytes", "size"],
        &["begin", "start"],
        &["end"],
        &["urls", "url"],
    ],
    required: 2,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(super) enum Op {
    #[value(alias = "reserve")]
    Resv,
    #[value(alias = "update")]
    Updt,
    #[value(alias = "release")]
    Rels,
    #[value(alias = "delete")]
    Del,
    Log,
}

#[derive(Debug, Clone)]
pub(super) struct Message {
    pub line: u64,
    pub time: f64,
    pub op: Op,
    pub id: String,
    /// A `resv` has all three.
    pub bytes: Option<u64>,
    pub begin: Option<f64>,
    pub end: Option<f64>,
    /// Without repeats.
    pub objects: Vec<Object>,
}

#[derive(Default)]
pub(crate) struct Bookings {
    /// In order of time.
    pub(super) messages: Vec<Message>,
    /// The log's objects, and then the URLs that it lacks, which take no space.
    pub(super) sizes: Vec<u64>,
    numbers: FxHashMap<String, Object>,
}

/// The cell's value, or `None` if it is blank or a dash.
fn optional<T>(
    cell: &str,
    parse: impl FnOnce(&str) -> Result<T, String>,
) -> Result<Option<T>, String> {
    (!["", "-"].contains(&cell)).then(|| parse(cell)).transpose()
}

impl Bookings {
    pub fn read(
        path: &Path,
        log: Option<&Log>,
        serials: Serials,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let mut bookings = Self::default();
        if let Some(log) = log {
            (bookings.sizes, bookings.numbers) = (log.first_sizes(), log.objects_by_name());
        }
        let logged = bookings.sizes.len();
        let mut times = RisingTimes::new(serials);
        BOOKINGS.read(path, |line, [time, op, id, bytes, begin, end, urls]| {
            let time = times.take(time, line)?;
            let size = |text: &str| whole_number(text).map_or_else(|| parse_bytes(text), Ok);
            let message = Message {
                line,
                time,
                op: clap::ValueEnum::from_str(op, true)
                    .map_err(|_| "the op is not resv, updt, rels, del or log")?,
                id: id.to_owned(),
                bytes: optional(bytes, size)?,
                begin: optional(begin, |text| times.read(text))?,
                end: optional(end, |text| times.read(text))?,
                objects: bookings.objects(urls),
            };
            bookings.push(message)
        })?;
        times.finish(path)?;
        if bookings.messages.is_empty() {
            refuse!(
                "{} has no booking. Add rows of time,op,id,bytes,begin,end,urls",
                path.display()
            );
        }
        if let (Some(_), absent @ 1..) = (log, bookings.sizes.len() - logged) {
            notes.push(format!("Booked URLs that the log lacks, which take no space: {absent}."));
        }
        if let Some((first, last)) = log.map(Log::span)
            && !bookings.messages.iter().any(|it| it.begin <= Some(last) && it.end > Some(first))
        {
            notes.push(format!(
                "No booking lies within the log, which runs from {first} to {last}."
            ));
        }
        Ok(bookings)
    }

    fn push(&mut self, mut message: Message) -> Result<(), String> {
        if message.id.is_empty() && (message.op != Op::Log || message.objects.is_empty()) {
            return Err("it has no id. Only a `log` that names URLs may lack one".to_owned());
        }
        if message.op == Op::Resv {
            message.begin.get_or_insert(message.time);
            if message.bytes.is_none() || message.end.is_none() {
                return Err("a resv needs its bytes and its end".to_owned());
            }
        }
        match message.begin.zip(message.end).filter(|_| matches!(message.op, Op::Resv | Op::Updt)) {
            Some((begin, end)) if end < begin => {
                Err("the booking ends before it begins. Check the order of begin and end".into())
            }
            Some((begin, end)) if end == begin => {
                Err("the booking ends as it begins. Give a later end".into())
            }
            _ if self.messages.len() == MAX_MESSAGES => Err("the limit is 10^7 messages".into()),
            _ => {
                self.messages.push(message);
                Ok(())
            }
        }
    }

    /// URLs have spaces between them, or else `|` or `;` where those are no part of a logged URL.
    fn objects(&mut self, urls: &str) -> Vec<Object> {
        let mut objects = Vec::new();
        for word in urls.split_whitespace().filter(|&word| word != "-") {
            let is_one_url = self.numbers.contains_key(word);
            for url in word.split(|c| "|;".contains(c) && !is_one_url).filter(|url| !url.is_empty())
            {
                objects.push(*self.numbers.entry(url.to_owned()).or_insert_with(|| {
                    self.sizes.push(0);
                    self.sizes.len() as Object - 1
                }));
            }
        }
        objects.sort_unstable();
        objects.dedup();
        objects
    }
}

#[cfg(test)]
impl Bookings {
    /// Reads `rows`, which have no header.
    pub(super) fn of(rows: &str, log: Option<&Log>) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, rows).unwrap();
        Self::read(file.path(), log, Serials::default(), &mut Vec::new()).unwrap()
    }
}
