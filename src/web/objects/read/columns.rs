//! A log that is a table with named columns.

use super::builder::{Entry, MAX_OBJECT_BYTES};
use super::catalogue::whole_number;
use super::options::ReadOptions;
use crate::common::error::{Result, refuse};
use crate::common::input::{Header, Line, quote};

/// The likeliest name comes first: beside `url`, a column `id` only numbers the rows.
const ID_NAMES: [&str; 11] =
    ["obj_id", "object_id", "object", "url", "uri", "key", "lbn", "lba", "path", "id", "name"];
const SIZE_NAMES: [&str; 7] =
    ["obj_size", "object_size", "size", "size_bytes", "bytes", "content_length", "length"];
const TIME_NAMES: [&str; 3] = ["time", "timestamp", "ts"];
const CLIENT_NAMES: [&str; 3] = ["client", "user", "ip"];
const REFERRER_NAMES: [&str; 2] = ["referrer", "referer"];
const FETCH_NAMES: [&str; 5] = ["fetch_time", "fetch", "latency", "elapsed", "duration"];
/// How a column's name may end, and how many of that unit make a second.
const TIME_UNITS: [(&str, f64); 5] =
    [("ms", 1e3), ("us", 1e6), ("seconds", 1.0), ("s", 1.0), ("", 1.0)];

/// How exports write that a value is unknown.
const GAPS: [&[u8]; 6] = [b"", b"-", b"NA", b"N/A", b"NaN", b"null"];

pub(super) struct Columns {
    pub header: Header,
    id: usize,
    size: Option<usize>,
    fetch: Option<usize>,
    fetch_units_per_second: f64,
    referrer: Option<usize>,
    time: Option<usize>,
    client: Option<usize>,
}

impl Columns {
    /// `None` if no line near the top names an id column.
    pub fn find(sample: &[Line<'_>], options: &ReadOptions) -> Result<Option<Self>> {
        let id_names = options.id_column.as_deref().map_or(ID_NAMES.to_vec(), |name| vec![name]);
        let Some(header) = Header::find(sample, &id_names) else { return Ok(None) };
        // In a list of ids, a later line that reads `key` is one more id.
        let is_earlier = |line: &&Line| line.number < header.line_number;
        let above = sample.iter().take_while(is_earlier).any(|line| !line.is_blank_or_comment());
        if header.names.len() == 1 && above {
            return Ok(None);
        }
        let column = |asked: &Option<String>, usual: &[&str]| match asked {
            None => Ok(header.column(usual)),
            Some(name) => match header.column(&[name]) {
                None => refuse!(
                    "there is no column `{}`. Choose from: {}",
                    quote(name.as_bytes()),
                    quote(header.names.join(", ").as_bytes())
                ),
                found => Ok(found),
            },
        };
        let with_units = |name| TIME_UNITS.map(|(unit, _)| format!("{name}{unit}"));
        let fetch_names = FETCH_NAMES.map(with_units);
        let fetch_names: Vec<&str> = fetch_names.iter().flatten().map(String::as_str).collect();
        let fetch = column(&options.fetch_column, &fetch_names)?;
        Ok(Some(Self {
            id: header.column(&id_names).expect("the header was found by it"),
            size: column(&options.size_column, &SIZE_NAMES)?,
            fetch,
            fetch_units_per_second: fetch.map_or(1.0, |at| units_per_second(&header.names[at])),
            referrer: column(&options.referrer_column, &REFERRER_NAMES)?,
            time: header.column(&TIME_NAMES),
            client: header.column(&CLIENT_NAMES),
            header,
        }))
    }

    pub fn has_sizes(&self) -> bool {
        self.size.is_some()
    }

    pub fn describe(&self) -> String {
        let name = |at: usize| quote(self.header.names[at].as_bytes());
        let mut parts = vec![format!("CSV with ids in `{}`", name(self.id))];
        parts.push(self.size.map_or("every size 1 (see --size-column)".to_owned(), |at| {
            format!("sizes in `{}`", name(at))
        }));
        let unit = 1.0 / self.fetch_units_per_second;
        parts.extend(self.fetch.map(|at| format!("fetch times in `{}` (unit {unit} s)", name(at))));
        parts.extend(self.referrer.map(|at| format!("referrers in `{}`", name(at))));
        parts.join(", ")
    }

    /// `None` for the header again, as in files that were joined.
    pub fn entry<'a>(&self, text: &'a [u8]) -> Result<Option<Entry<'a>>, &'static str> {
        let names = &self.header.names;
        let mut entry = Entry { size: Some(1), ..Entry::default() };
        let (mut size, mut fetch, mut count) = (None, None, 0);
        for (at, field) in self.header.delimiter.fields(text).enumerate() {
            match Some(at) {
                _ if at == self.id => entry.id = field,
                column if column == self.size => size = Some(field),
                column if column == self.fetch => fetch = Some(field),
                column if column == self.referrer => entry.referrer = field,
                column if column == self.time => entry.time = field,
                column if column == self.client => entry.client = field,
                _ if at >= names.len() && !field.is_empty() => {
                    return Err("it has more fields than the header. Quote a field with a comma");
                }
                _ => {}
            }
            count += 1;
        }
        let is_header =
            || self.header.delimiter.fields(text).eq(names.iter().map(String::as_bytes));
        if entry.id == names[self.id].as_bytes() && is_header() {
            return Ok(None);
        }
        if entry.id.is_empty() || self.size.is_some_and(|at| at >= count) {
            return Err("it lacks its id or its size. Mend it");
        }
        let is_given = |field: &&[u8]| !GAPS.iter().any(|gap| field.eq_ignore_ascii_case(gap));
        if self.size.is_some() {
            entry.size = size.filter(is_given).map(bytes).transpose()?;
        }
        entry.fetch_seconds = fetch.filter(is_given).map(|it| self.seconds(it)).transpose()?;
        Ok(Some(entry))
    }

    fn seconds(&self, field: &[u8]) -> Result<f64, &'static str> {
        let mut text = String::from_utf8_lossy(field);
        // Where commas do not separate fields, they are decimal marks.
        if self.header.delimiter.0 != b',' && text.contains(',') {
            text = text.replace(',', ".").into();
        }
        let time = text.parse::<f64>().ok().filter(|time| (0.0..=1e15).contains(time));
        let time = time.ok_or("the fetch time is not a number from 0 up. Write it as 0.25")?;
        Ok(time / self.fetch_units_per_second)
    }
}

fn units_per_second(column_name: &str) -> f64 {
    let name = column_name.to_lowercase();
    let name = name.trim_end_matches(|c: char| !c.is_alphabetic());
    TIME_UNITS.iter().find(|(unit, _)| name.ends_with(unit)).map_or(1.0, |&(_, count)| count)
}

/// A data frame writes `512.0` once its column has a gap. `1.000` could be a thousand.
fn bytes(field: &[u8]) -> Result<u64, &'static str> {
    let digits = field.strip_suffix(b".0").or(field.strip_suffix(b".00")).unwrap_or(field);
    whole_number(digits)
        .filter(|&size| size <= MAX_OBJECT_BYTES)
        .ok_or("the size is not a whole number of bytes, up to 2^50. Write it in plain digits")
}
