//! Which fields of a line hold a request's id, its size and the rest.

use super::catalogue::whole_number;
use super::entry::{Entry, MAX_OBJECT_BYTES, Why, is_gap, split_request};
use super::options::Format;
use super::presets::Preset;
use super::vocabulary::WHOLE_SIZE;
use crate::common::input::Delimiter;
use crate::common::input::fields::{Cells, Radix, Scratch, Spec, Table};

pub(super) const ROLES: [&str; 12] = [
    "id", "size", "time", "client", "fetch", "referrer", "host", "query", "request", "method",
    "status", "result",
];

#[derive(Debug)]
pub(super) struct Layout {
    pub table: Table,
    pub preset: Option<&'static Preset>,
    /// These three may be made of several fields.
    pub id: Vec<usize>,
    pub size: Vec<usize>,
    time: Vec<usize>,
    client: Option<usize>,
    fetch: Option<usize>,
    referrer: Option<usize>,
    host: Option<usize>,
    query: Option<usize>,
    /// `GET /a HTTP/1.1`, in place of the method and the id.
    request: Option<usize>,
    method: Option<usize>,
    status: Option<usize>,
    /// Whether the cache that wrote the log had the object.
    result: Option<usize>,
    /// The size is the object's, whatever part of it was sent.
    has_whole_sizes: bool,
    /// In a key-value store's trace, the value's size, which is 0 where the store had no value.
    value_size: Option<usize>,
    id_radix: Option<Radix>,
    size_radix: Option<Radix>,
    fetch_per_second: f64,
    pub time_per_second: Option<f64>,
}

/// Room for reading one line, kept from line to line.
#[derive(Default)]
pub(super) struct Room {
    scratch: Scratch,
    id: Vec<u8>,
    time: Vec<u8>,
}

impl Layout {
    /// An error names the cause and the mend.
    pub fn new(table: Table, spec: &Spec) -> Result<Self, String> {
        let sole = |role| match table.columns(spec, role)?[..] {
            [_, _, ..] => Err(format!("`{role}` takes one field. Leave out the others")),
            ref columns => Ok(columns.first().copied()),
        };
        let (id, request, fetch) = (table.columns(spec, "id")?, sole("request")?, sole("fetch")?);
        let has_id = !id.is_empty() || request.is_some();
        let may_be_id = |at: &usize| !has_id || id.contains(at) || request == Some(*at);
        if let Some(list) = (0..table.names.len()).filter(may_be_id).find(|&at| table.is_list(at)) {
            return Err(format!(
                "{} is a list, and a request has one id. If it lists several ids, `jq -c '{{id: \
                 .KEY[]}}'` gives each a line. If not, name the id with --fields",
                table.label(&[list])
            ));
        }
        if !has_id {
            return Err("no field is named as the id. Name it with --fields".into());
        }
        let size = table.columns(spec, "size")?;
        let key_size = table.column(&["key_size"]);
        let is_store = size.len() > 1 || key_size.is_some();
        let named_unit = fetch.and_then(|at| table.names.get(at)).and_then(|it| per_second(it));
        Ok(Self {
            preset: None,
            id,
            has_whole_sizes: table.column(WHOLE_SIZE).is_some_and(|at| size == [at]),
            value_size: size.iter().copied().rfind(|&at| is_store && Some(at) != key_size),
            size,
            time: table.columns(spec, "time")?,
            client: sole("client")?,
            fetch,
            referrer: sole("referrer")?,
            host: sole("host")?,
            query: sole("query")?,
            request,
            method: sole("method")?,
            status: sole("status")?,
            result: sole("result")?,
            id_radix: spec.radix("id"),
            size_radix: spec.radix("size"),
            fetch_per_second: spec.per_second("fetch").or(named_unit).unwrap_or(1.0),
            time_per_second: spec.per_second("time"),
            table,
        })
    }

    pub fn of_preset(preset: &'static Preset, delimiter: Delimiter) -> Self {
        let layout = Self::new(Table::without_header(delimiter), &Spec::preset(preset.fields));
        let has_whole_sizes = preset.format == Format::S3;
        Self {
            preset: Some(preset),
            has_whole_sizes,
            ..layout.expect("a preset has positions alone")
        }
    }

    /// For a later header of the same log, which has no rows yet to tell the unit of time by.
    pub fn in_the_units_of(self, earlier: &Self) -> Self {
        match earlier.fetch {
            Some(_) => Self { fetch_per_second: earlier.fetch_per_second, ..self },
            None => Self { fetch: None, ..self },
        }
    }

    pub fn has_status(&self) -> bool {
        self.status.is_some()
    }

    pub fn is_server_log(&self) -> bool {
        self.status.is_some() || self.request.is_some() || self.method.is_some()
    }

    pub fn describe(&self) -> String {
        let part = |what: &str, columns: &[usize]| {
            (!columns.is_empty()).then(|| format!("{what} in {}", self.table.label(columns)))
        };
        let unit = 1.0 / self.fetch_per_second;
        let parts = [
            part("ids", &self.id),
            part("requests", self.request.as_slice()),
            part("hosts", self.host.as_slice()),
            part("queries", self.query.as_slice()),
            part("sizes", &self.size)
                .or(Some("every size 1 (--fields size=.. names sizes)".into())),
            part("methods", self.method.as_slice()),
            part("statuses", self.status.as_slice()),
            part("fetch times", self.fetch.as_slice()).map(|it| format!("{it} (unit {unit} s)")),
            part("referrers", self.referrer.as_slice()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// `None` for the header again, as in files that were joined, or a JSON line of another kind.
    #[inline]
    pub fn entry<'a>(&self, text: &'a [u8], room: &'a mut Room) -> Result<Option<Entry<'a>>, Why> {
        let cells = self.table.split(text, &mut room.scratch)?;
        let cell = |column: Option<usize>| column.map(|column| cells.get(column));
        let text_of = |column| cell(column).unwrap_or_default();
        let (method, url) = cell(self.request).map(split_request).unzip();
        let id = match url.filter(|_| self.id.is_empty()) {
            Some(url) => Ok(url),
            None => self.id(cells, &mut room.id),
        };
        let is_message = || id == Ok(b"") && self.size.iter().all(|&it| cells.get(it).is_empty());
        if self.table.repeats_header(cells) || self.table.is_json() && is_message() {
            return Ok(None);
        }
        if self.table.overflows(cells) {
            return Err("it has more fields than the header. Quote a field with a comma");
        }
        if let Some(preset) = self.preset.filter(|preset| !(preset.has_shape)(cells)) {
            return Err(preset.otherwise);
        }
        let asked = Entry {
            host: text_of(self.host),
            id: id?,
            query: text_of(self.query),
            referrer: text_of(self.referrer),
            time: joined(cells, &self.time, &mut room.time),
            client: text_of(self.client),
            ..Entry::default()
        };
        let mut entry =
            asked.answered(cell(self.method).or(method), cell(self.status), self.size(cells))?;
        entry.is_part = entry.is_part && !self.has_whole_sizes || text_of(self.value_size) == b"0";
        if entry.id.is_empty() && !entry.uncacheable {
            return Err(LACKING);
        }
        if let Some(field) = cell(self.fetch).filter(|field| !is_gap(field)) {
            let seconds = self.seconds(field);
            // The time in which a cache served its own copy says nothing of the origin.
            let is_fetch = !is_own_copy(text_of(self.result))
                && (entry.size.is_some() && !entry.is_part || self.status.is_none());
            entry.fetch_seconds =
                if entry.uncacheable { seconds.ok() } else { Some(seconds?) }.filter(|_| is_fetch);
        }
        Ok(Some(entry))
    }

    #[inline]
    fn id<'a>(&self, cells: Cells<'a>, room: &'a mut Vec<u8>) -> Result<&'a [u8], Why> {
        let Some(radix) = self.id_radix else { return Ok(joined(cells, &self.id, room)) };
        let number = |&column: &usize| radix.parse(cells.get(column)).map(|it| it.to_string());
        let numbers: Option<Vec<String>> = self.id.iter().map(number).collect();
        *room = numbers
            .ok_or("the id is not a number in the radix of --fields. Mend it")?
            .join(" ")
            .into();
        Ok(room)
    }

    #[inline]
    fn size(&self, cells: Cells<'_>) -> Result<Option<u64>, Why> {
        let mut total = u64::from(self.size.is_empty());
        for &column in &self.size {
            let field = cells.get(column);
            if column >= cells.len() {
                return Err(LACKING);
            } else if is_gap(field) {
                return Ok(None);
            }
            let size = self.size_radix.map_or_else(|| bytes(field), |radix| radix.parse(field));
            let sum = size
                .and_then(|size| size.checked_add(total))
                .filter(|&sum| sum <= MAX_OBJECT_BYTES);
            total = sum.ok_or(if is_formatted(field) { FORMATTED_SIZE } else { NO_SIZE })?;
        }
        Ok(Some(total))
    }

    fn seconds(&self, field: &[u8]) -> Result<f64, Why> {
        let mut text = String::from_utf8_lossy(field);
        // Where commas do not separate fields, they are decimal marks.
        if self.table.delimiter != Some(Delimiter::COMMA) && text.contains(',') {
            text = text.replace(',', ".").into();
        }
        let time = text.parse::<f64>().ok().filter(|time| (0.0..=1e15).contains(time));
        let time = time.ok_or("the fetch time is not a number from 0 up. Write it as 0.25")?;
        Ok(time / self.fetch_per_second)
    }
}

const NO_SIZE: Why =
    "the size is not a whole number of bytes, up to 2^50. Write it in plain digits";
/// Such a line is a request, so skipping it is no cure.
pub(super) const FORMATTED_SIZE: Why =
    "the size has a separator or a unit, which can be read in two ways. Write it in plain digits";

/// Such as `1,941`, `1.9E+06` or `12 kB`.
fn is_formatted(size: &[u8]) -> bool {
    size[0].is_ascii_digit() && !size.iter().all(u8::is_ascii_digit)
}

const LACKING: Why = "it lacks its id or its size. Mend it";

/// Several fields as one. A path follows its host directly, and anything else a space.
#[inline]
fn joined<'a>(cells: Cells<'a>, columns: &[usize], room: &'a mut Vec<u8>) -> &'a [u8] {
    if let [only] = columns {
        return cells.get(*only);
    }
    room.clear();
    for (index, cell) in columns.iter().map(|&column| cells.get(column)).enumerate() {
        room.extend((index > 0 && !cell.starts_with(b"/")).then_some(b' '));
        room.extend(cell);
    }
    if room.trim_ascii().is_empty() { b"" } else { room }
}

/// Of results such as `TCP_MEM_HIT/200` and `RefreshHit`.
fn is_own_copy(result: &[u8]) -> bool {
    let is_hit = |part: &[u8]| {
        part.ends_with(b"Hit") || part.eq_ignore_ascii_case(b"HIT") || part == b"UNMODIFIED"
    };
    result.split(|byte| b"_/".contains(byte)).any(is_hit)
}

/// How many make a second of the unit that a column's name ends with.
pub(super) fn per_second(column_name: &str) -> Option<f64> {
    const UNITS: [(&str, f64); 6] = [
        ("ms", 1e3),
        ("milliseconds", 1e3),
        ("us", 1e6),
        ("microseconds", 1e6),
        ("ns", 1e9),
        ("s", 1.0),
    ];
    let name = column_name.to_lowercase();
    let name = name.trim_end_matches(|c: char| !c.is_alphabetic());
    UNITS.iter().find(|(unit, _)| name.ends_with(unit)).map(|&(_, count)| count)
}

/// A data frame writes `512.0` once its column has a gap. `1.000` could be a thousand.
#[inline]
pub(super) fn bytes(field: &[u8]) -> Option<u64> {
    whole_number(field.strip_suffix(b".0").or(field.strip_suffix(b".00")).unwrap_or(field))
}
