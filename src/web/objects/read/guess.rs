//! The `--fields` that would most likely read a log that was refused.

use super::clock::Clock;
use super::entry::{
    is_host_name, is_ip_address, is_method, is_path, is_request, is_status, is_url, split_request,
};
use super::layout::{Layout, Room, bytes};
use super::names;
use super::options::ReadOptions;
use super::presets::steadiness;
use super::syntax::Syntax;
use crate::common::input::fields::{Advice, Column, Comments, FieldFlags, Spec, Survey, Table};
use crate::common::input::{Delimiter, Line};

/// Parts of names that tell a column's role.
const ID_HINTS: [&str; 12] = [
    "url", "uri", "path", "key", "obj", "file", "page", "block", "offset", "item", "hash",
    "resource",
];
const SIZE_HINTS: [&str; 3] = ["size", "byte", "len"];

pub(super) struct Guess {
    pub advice: Advice,
    /// How many of the sample's lines it reads.
    pub fit: usize,
}

pub(super) fn guess(sample: &[Line<'_>], options: &ReadOptions) -> Option<Guess> {
    let flags = FieldFlags { delimiter: None, ..options.flags.clone() };
    with_flags(sample, &flags, options).or_else(|| {
        let uncommented = FieldFlags { comments: Some(Comments::None), ..flags };
        let guess = with_flags(sample, &uncommented, options).filter(|guess| guess.fit > 1);
        let mut guess = guess.filter(|_| {
            sample.iter().all(|line| line.is_blank() || line.text.iter().any(u8::is_ascii_digit))
        })?;
        guess.advice.flags += " --comments none";
        Some(guess)
    })
}

fn with_flags(sample: &[Line<'_>], flags: &FieldFlags, options: &ReadOptions) -> Option<Guess> {
    let lines: Vec<Line<'_>> = sample.iter().copied().filter(|&line| !flags.skips(line)).collect();
    let (mut table, is_w3c) = names::table(sample, flags, None);
    // The advice has to overrule a --delimiter that was given.
    let mut stated = options.flags.delimiter.and(table.delimiter);
    let is_labelled = |line: &Line<'_>| {
        Delimiter::BLANKS
            .fields(line.text)
            .filter(|it| has_label(it) && !is_url(it) && !is_request(it))
            .count()
    };
    if table.names.is_empty()
        && lines
            .first()
            .is_some_and(|line| 2 * is_labelled(line) > Delimiter::BLANKS.fields(line.text).count())
    {
        (table, stated) = (Table::without_header(Delimiter::ANY), Some(Delimiter::ANY));
    }
    let spec = Guesser {
        table: &table,
        survey: Survey::new(&table, &lines),
        taken: Vec::new(),
        spec: Spec::default(),
    }
    .spec()?;
    let whole = names::complete(spec.clone(), &table, is_w3c, &lines);
    let syntax = Syntax::Fields(Layout::new(table, &whole).ok()?.into());
    let fitting = syntax.fitting(&lines);
    let first = syntax.entry(*fitting.first()?, &mut Room::default()).ok()??.describe();
    Some(Guess {
        advice: Advice::fields(&spec, stated).reading(fitting[0], first),
        fit: fitting.len(),
    })
}

/// As in `size=12`, or LTSV's `size:12`.
fn has_label(cell: &[u8]) -> bool {
    let label = cell.iter().take_while(|byte| byte.is_ascii_lowercase() || **byte == b'_').count();
    cell.contains(&b'=') || label > 1 && cell.get(label) == Some(&b':')
}

/// Gives out the roles, from the one that is easiest to tell.
struct Guesser<'a> {
    table: &'a Table,
    survey: Survey,
    taken: Vec<usize>,
    spec: Spec,
}

impl Guesser<'_> {
    fn free(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (0..self.survey.width()).filter(|at| !self.taken.contains(at))
    }

    fn name(&self, at: usize) -> String {
        self.table.names.get(at).map_or(String::new(), |name| name.to_lowercase())
    }

    fn is_hinted(&self, at: usize, hints: &[&str]) -> bool {
        hints.iter().any(|hint| self.name(at).contains(hint))
    }

    fn give(&mut self, role: &str, columns: &[usize]) {
        if !columns.is_empty() {
            self.taken.extend(columns);
            self.spec.fill(role, columns.iter().map(|&at| self.table.source(at)), None);
        }
    }

    fn give_first(&mut self, role: &str, test: impl Fn(&Column) -> bool) -> Option<usize> {
        let found = self.free().find(|&at| test(self.survey.column(at)));
        self.give(role, found.as_slice());
        found
    }

    fn spec(mut self) -> Option<Spec> {
        let holds = |test: fn(&[u8]) -> bool| move |column: &Column| column.share(test) > 0.7;
        let request = self.give_first("request", holds(is_request));
        let url = request.or_else(|| self.give_first("id", holds(is_url)));
        self.give_time();
        if url.is_some() {
            let method = request.or_else(|| self.give_first("method", holds(is_method)));
            let has_200 = |column: &Column| column.cells().any(|cell| cell.ends_with(b"200"));
            let is_a_status = |column: &Column| {
                column.mostly(is_status) && has_200(column) && column.distinct(16) < 16
            };
            if method.is_some() {
                self.give_first("status", is_a_status);
            }
        }
        let mut host = None;
        if let Some(url) = url {
            let is_a_path = |cell: &[u8]| is_path(cell) || is_path(split_request(cell).1);
            self.give_first("client", |column| column.share(is_ip_address) > 0.1);
            if self.survey.column(url).mostly(is_a_path) {
                host = self.give_first("host", holds(is_host_name));
            }
            if request.is_some() {
                self.give_first("referrer", |column| {
                    column.mostly(|it| is_url(it) && !is_path(it))
                });
            }
        }
        let id = url.or_else(|| self.give_id())?;
        self.give_size(id, host);
        Some(self.spec)
    }

    fn give_time(&mut self) {
        let is_date = |cell: &[u8]| {
            cell.iter().any(|byte| b":-/".contains(byte))
                && Clock::default().seconds(cell).is_some()
        };
        let is_time = |&at: &usize| {
            let column = self.survey.column(at);
            let is_clock = column.mostly(|cell| cell.len() >= 10 || cell.contains(&b'.'));
            let may_count =
                self.survey.width() > 2 && column.distinct(2) > 1 && !self.is_hinted(at, &ID_HINTS);
            column.mostly(is_date)
                || (is_clock || may_count)
                    && column.never_falls()
                    && (at < 2 || is_clock)
                    && self.survey.width() > 1
        };
        let Some(first) = self.free().find(is_time) else { return };
        let has_colons = |at| self.survey.column(at).mostly(|cell| cell.contains(&b':'));
        let has_hours_apart = self.survey.column(first).mostly(is_date)
            && !has_colons(first)
            && self.survey.column(first + 1).mostly(is_date);
        self.give("time", &[first, first + 1][..1 + usize::from(has_hours_apart)]);
    }

    /// Ids are many, but come again, and each has its size.
    fn give_id(&mut self) -> Option<usize> {
        let score = |&at: &usize| {
            let column = self.survey.column(at);
            let distinct = column.distinct(usize::MAX);
            let is_its_size = |other: usize| {
                let sizes = self.survey.column(other);
                other != at
                    && sizes.is_whole_numbers()
                    && sizes.distinct(2) > 1
                    && steadiness(column.cells(), sizes) > Some(0.8)
            };
            let factors = [
                (self.is_hinted(at, &ID_HINTS) && !self.is_hinted(at, &SIZE_HINTS), 64),
                (!self.is_hinted(at, &SIZE_HINTS), 64),
                (
                    !column.mostly(|cell| {
                        cell.contains(&b'.') && (is_ip_address(cell) || cell[0].is_ascii_digit())
                    }),
                    16,
                ),
                (distinct < self.survey.rows && distinct > 1, 4),
                (!column.is_whole_numbers(), 2),
                (self.free().take(32).any(is_its_size), 2),
            ];
            factors
                .iter()
                .filter(|(holds, _)| *holds)
                .fold(distinct, |score, (_, factor)| score * factor)
        };
        let is_filled = |&at: &usize| self.survey.column(at).share(<[u8]>::is_empty) < 0.5;
        let id = self.free().rev().filter(is_filled).max_by_key(score)?;
        self.give("id", &[id]);
        Some(id)
    }

    fn give_size(&mut self, id: usize, host: Option<usize>) {
        let objects =
            || self.survey.column(id).cells().zip(self.survey.column(host.unwrap_or(id)).cells());
        let is_number = |&at: &usize| self.survey.column(at).mostly(|cell| bytes(cell).is_some());
        let score = |&at: &usize| {
            let column = self.survey.column(at);
            let mut sizes: Vec<u64> = column.cells().filter_map(bytes).collect();
            sizes.sort_unstable();
            let is_sectors = sizes.iter().all(|size| size % 512 == 0) && sizes.last() > Some(&0);
            let is_steady =
                is_sectors || steadiness(objects(), column).is_none_or(|share| share >= 0.5);
            let typical = sizes[sizes.len() / 2];
            (
                self.is_hinted(at, &SIZE_HINTS),
                is_steady && typical < 1 << 32,
                typical >= 16,
                column.distinct(2),
                typical,
            )
        };
        let best = self.free().rev().filter(is_number).max_by_key(score);
        let Some(size) =
            best.filter(|at| matches!(score(at), (true, ..) | (_, true, ..) | (_, _, true, ..)))
        else {
            return;
        };
        // A key-value store keeps both.
        let is_key_size = |&at: &usize| {
            at != size && self.name(at).contains("key") && self.is_hinted(at, &SIZE_HINTS)
        };
        let columns: Vec<usize> =
            self.free().filter(is_number).filter(is_key_size).take(1).chain([size]).collect();
        self.give("size", &columns);
    }
}

/// Whether a column's name says that it holds sizes.
pub(super) fn names_sizes(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains("size") || name.contains("bytes")
}
