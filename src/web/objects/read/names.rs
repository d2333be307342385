//! Finds a log's header, and gives out the roles by its names.

use super::entry::{
    is_gap, is_host_name, is_ip_address, is_method, is_path, is_request, is_status, is_url,
};
use super::layout::{ROLES, bytes, per_second};
use super::options::ReadOptions;
use super::vocabulary::{
    BUCKET, CLIENT, FETCH, HOST, HOST_OR_CLIENT, ID, METHOD, QUERY, REFERRER, REQUEST, RESULT,
    SERVER_FETCH, SIZE, STATUS, TIME, VOLUME, WEAK_ID,
};
use crate::common::error::Result;
use crate::common::input::fields::{
    self, Column, FieldFlags, Source, Spec, Survey, Table, Unit, Vocabulary,
};
use crate::common::input::{Delimiter, Header, Line, is_same_name};

/// What `--fields` and the flags for single columns say.
pub(super) fn asked(options: &ReadOptions) -> Result<Option<Spec>> {
    let mut spec = options.flags.fields.clone().unwrap_or_default();
    spec.check(&ROLES, &["id", "size"], &["time", "fetch"])?;
    spec.fill_from_flag("id", options.id_column.as_deref());
    spec.fill_from_flag("size", options.size_column.as_deref());
    spec.fill_from_flag("fetch", options.fetch_column.as_deref());
    spec.fill_from_flag("referrer", options.referrer_column.as_deref());
    Ok(Some(spec).filter(|spec| *spec != Spec::default()))
}

/// The header that a W3C log has in `#Fields:`, at its start and wherever the fields change.
pub(super) fn directive(line: Line<'_>, delimiter: Delimiter) -> Option<Table> {
    let (label, rest) = line.text.split_at_checked("#Fields:".len())?;
    let is_directive =
        label[..7].eq_ignore_ascii_case(b"#fields") && matches!(label[7], b':' | b'\t');
    let header =
        is_directive.then(|| Header::split(&Line { text: rest, ..line }, Delimiter::BLANKS))?;
    (!rest.contains(&b',')).then(|| Table::with_header(Header { delimiter, ..header }))
}

/// How the lines split, what their header is, and whether that is a W3C directive.
pub(super) fn table(
    sample: &[Line<'_>],
    flags: &FieldFlags,
    asked: Option<&Spec>,
) -> (Table, bool) {
    let first_row =
        sample.iter().position(|&line| !flags.skips(line) && !line.text.starts_with(b"#"));
    let has_tabs = first_row.is_some_and(|at| sample[at].text.contains(&b'\t'));
    let delimiter =
        flags.delimiter.unwrap_or(if has_tabs { Delimiter(b'\t') } else { Delimiter::BLANKS });
    if let Some(table) = sample.iter().find_map(|&line| directive(line, delimiter)) {
        return (table, true);
    }
    let keys = [&asked.map(Spec::names).unwrap_or_default(), ID, WEAK_ID].concat();
    let others =
        [SIZE, TIME, CLIENT, REFERRER, FETCH, HOST, HOST_OR_CLIENT, METHOD, STATUS, &["op"]]
            .concat();
    (fields::sniff(sample, flags, &Vocabulary { keys, others }), false)
}

/// A table, with what its first rows hold.
struct Columns<'a> {
    table: &'a Table,
    survey: Survey,
}

impl Columns<'_> {
    /// The first of `names` whose column passes `test`. A nested key also goes by its last parts.
    fn find(&self, names: &[&str], test: impl Fn(&Column) -> bool) -> Option<usize> {
        let by_ending = |name: &str| {
            let ends_so = |path: &str| {
                let mut endings = path.match_indices('.').map(|(dot, _)| &path[dot + 1..]);
                endings.any(|ending| is_same_name(ending, name))
            };
            // The bytes that a client sent are not the object's, nor is the page that it came from.
            let is_foreign = |path: &str| {
                let mut outer = path.rsplit('.').skip(1);
                outer.any(|key| {
                    key.contains("refer") || names == SIZE && matches!(key, "request" | "req")
                })
            };
            let paths = self.table.names.iter().enumerate().filter(|_| self.table.is_json());
            paths
                .filter(|(_, path)| ends_so(path) && !is_foreign(path))
                .map(|(at, _)| at)
                .collect::<Vec<_>>()
        };
        let mut columns = names
            .iter()
            .flat_map(|name| self.table.column(&[name]).into_iter().chain(by_ending(name)));
        columns.find(|&at| test(self.survey.column(at)))
    }

    fn named(&self, names: &[&str]) -> Option<usize> {
        self.find(names, |_| true)
    }

    fn holding(&self, names: &[&str], test: fn(&[u8]) -> bool) -> Option<usize> {
        self.find(names, |column| column.mostly(test))
    }

    fn host(&self) -> Option<usize> {
        let has_client = self.named(CLIENT).is_some();
        let is_a_site = |column: &Column| {
            // Beside a `logname`, as in the Common Log Format, the host is the client.
            let has_few = column.distinct(32) < 32 && self.named(&["logname"]).is_none();
            column.mostly(is_host_name) && (has_client || has_few)
        };
        // A `hostname` of one word is that of the machine that wrote the log.
        let beside_client =
            || self.find(&["host"], |column| has_client && !column.mostly(is_ip_address));
        // CloudFront's `cs(Host)` is the distribution, which may serve several sites.
        let sites = self.find(&["x_host_header"], |column| column.distinct(2) > 1);
        let usual = sites.or_else(|| self.named(HOST));
        usual.or_else(|| self.find(HOST_OR_CLIENT, is_a_site)).or_else(beside_client)
    }

    /// With its unit, if the name does not give that.
    fn fetch(&self, is_server_log: bool, is_w3c: bool) -> Option<(usize, Option<Unit>)> {
        let with_units = |name: &&str| {
            ["ms", "us", "ns", "seconds", "s", ""].map(|unit| format!("{name}{unit}"))
        };
        let names = FETCH.iter().chain(SERVER_FETCH.iter().filter(|_| is_server_log));
        let names: Vec<String> = names.flat_map(with_units).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let is_number = |cell: &[u8]| {
            str::from_utf8(cell).is_ok_and(|it| it.parse::<f64>().is_ok_and(|it| it >= 0.0))
        };
        let at = self.find(&names, |column| !is_server_log || column.given().all(is_number))?;
        // Servers write seconds with a fraction. IIS writes milliseconds, and others any unit.
        let has_fractions = self.survey.column(at).cells().any(|cell| cell.contains(&b'.'));
        match !is_server_log || has_fractions || per_second(&self.table.names[at]).is_some() {
            true => Some((at, None)),
            false => is_w3c.then_some((at, Some(Unit::PerSecond(1e3)))),
        }
    }
}

fn is_web_address(cell: &[u8]) -> bool {
    is_url(cell) || is_request(cell)
}

/// `spec`, with the roles that it leaves open filled by the names in `table`.
pub(super) fn complete(mut spec: Spec, table: &Table, is_w3c: bool, lines: &[Line<'_>]) -> Spec {
    if table.names.is_empty() {
        return spec;
    }
    let columns = Columns { table, survey: Survey::new(table, lines) };
    let is_server_log = is_w3c || table.is_json();
    let is_web_log = is_server_log || columns.survey.find(|it| it.mostly(is_web_address)).is_some();
    let given_id = table.columns(&spec, "id").unwrap_or_default();
    let names_the_object = spec.mentions("id") || spec.mentions("request");
    let has_requests = |column: &Column| column.share(is_request) > 0.7;
    let request = columns.find(&[REQUEST, ID].concat(), has_requests).filter(|_| !names_the_object);
    let id = columns.find(ID, |it| !has_requests(it)).or_else(|| columns.holding(REQUEST, is_url));
    // A request line has the query, which a bare path may lack.
    let has_queries = |at| columns.survey.column(at).cells().any(|cell| cell.contains(&b'?'));
    let id =
        id.filter(|&id| !is_server_log || !request.is_some_and(has_queries) || has_queries(id));
    let id = id.or_else(|| columns.named(WEAK_ID).filter(|_| request.is_none()));
    let id = if names_the_object {
        given_id.first().copied().filter(|_| given_id.len() == 1)
    } else {
        id
    };
    let are_paths = lines.is_empty()
        || id.map_or(request.is_some(), |id| columns.survey.column(id).mostly(is_path));

    let mut fill = |role, column: Option<usize>| {
        if let Some(column) = column {
            spec.fill(role, [table.source(column)], None);
        }
    };
    fill("id", id);
    fill("request", request.filter(|_| id.is_none()));
    fill(
        "size",
        columns.find(SIZE, |column| {
            !table.is_json() || column.mostly(|it| is_gap(it) || bytes(it).is_some())
        }),
    );
    fill("referrer", columns.named(REFERRER));
    let host = if are_paths { columns.host() } else { columns.named(VOLUME) };
    let host = host.or_else(|| columns.named(BUCKET));
    fill("host", host);
    fill("query", columns.named(QUERY).filter(|_| are_paths));
    fill(
        "client",
        columns.named(CLIENT).or(columns.named(HOST_OR_CLIENT).filter(|&it| Some(it) != host)),
    );
    if is_web_log {
        let holds = |test: fn(&[u8]) -> bool| {
            move |column: &Column| match is_server_log {
                true => is_w3c || column.distinct(1) == 0 || column.share(test) > 0.0,
                false => column.share(test) > 0.7,
            }
        };
        fill("method", columns.find(METHOD, holds(is_method)));
        fill("status", columns.find(STATUS, holds(is_status)));
        fill("result", columns.named(RESULT));
    }
    if let Some((at, unit)) = columns.fetch(is_server_log, is_w3c) {
        spec.fill("fetch", [table.source(at)], unit);
    }
    let is_time_of_day = |cell: &[u8]| cell.len() < 16 && cell.contains(&b':');
    let date = columns
        .named(&["date"])
        .filter(|_| lines.is_empty() || columns.holding(&["time"], is_time_of_day).is_some());
    let time: Vec<Source> = columns.named(TIME).map_or(Vec::new(), |time| {
        date.filter(|&date| date != time)
            .into_iter()
            .chain([time])
            .map(|at| table.source(at))
            .collect()
    });
    if !time.is_empty() {
        spec.fill("time", time, None);
    }
    spec
}
